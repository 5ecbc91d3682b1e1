package org.latentpanel.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Duration;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Period;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.storage.Storage;

/** Some rows of a Stata file. A labelled value is its label as a name, and its code as a number. */
final class StataCursor extends TypedCursor {
    private static final LocalDateTime EPOCH = LocalDateTime.of(1960, 1, 1, 0, 0);
    private static final Pattern TIME_FORMAT = Pattern.compile("%-?(?:t([cCdwmqh])|(d)).*");
    private static final Pattern ANY_TIME_FORMAT = Pattern.compile("%-?[td].*");
    private static final double LARGEST_TIME = 1e15;

    private final InputStream input;
    private final String path;
    private final StataLayout layout;
    private final List<StataLayout.Variable> variables;
    private final List<Map<Integer, String>> labels;
    private final Map<Double, String> periods = new HashMap<>();
    private final ByteBuffer row;
    private final boolean[] numeric;
    private final boolean[] unlabelled;
    private long remaining;

    StataCursor(
            InputStream input,
            long rows,
            String path,
            StataLayout layout,
            List<StataLayout.Variable> variables,
            Numbers numbers) {
        super(
                Lists.map(variables, StataLayout.Variable::name),
                Lists.map(variables, variable -> isText(variable) ? Kind.TEXT : Kind.REAL),
                numbers);
        this.input = input;
        this.path = path;
        this.layout = layout;
        this.variables = variables;
        labels = Lists.map(
                variables,
                variable -> layout.labels().getOrDefault(isText(variable) ? "" : variable.labels(), Map.of()));
        row = ByteBuffer.allocate(layout.rowWidth())
                .order(layout.bigEndian() ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
        remaining = rows;
        numeric = new boolean[variables.size()];
        unlabelled = new boolean[variables.size()];
    }

    private static boolean isText(StataLayout.Variable variable) {
        return variable.type() == StataLayout.Type.TEXT || variable.type() == StataLayout.Type.LONG_TEXT;
    }

    @Override
    public boolean next() {
        try {
            if (remaining == 0) {
                input.close();
                return false;
            }
            if (input.readNBytes(row.array(), 0, row.capacity()) < row.capacity()) {
                throw StataInput.damaged(path, "it ends early");
            }
            remaining--;
            return true;
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    @Override
    protected boolean isMissing(int column) {
        return !isText(variables.get(column)) && Double.isNaN(real(column));
    }

    @Override
    protected long integer(int column) {
        return (long) real(column);
    }

    /** The top of each type's range holds the missing codes, from . to .z. */
    @Override
    protected double real(int column) {
        int at = variables.get(column).offset();
        return switch (variables.get(column).type()) {
            case BYTE -> below(row.get(at), 101);
            case INT -> below(row.getShort(at), 32_741);
            case LONG -> below(row.getInt(at), 2_147_483_621);
            case FLOAT -> below(row.getFloat(at), 0x1p127);
            default -> below(row.getDouble(at), 0x1p1023);
        };
    }

    private static double below(double value, double firstMissing) {
        return value < firstMissing ? value : Double.NaN;
    }

    @Override
    protected String string(int column) {
        StataLayout.Variable variable = variables.get(column);
        if (variable.type() == StataLayout.Type.TEXT) {
            return StataInput.text(row, variable.offset(), variable.width(), layout.encoding());
        }
        String text = longText(variable, layout.release() == 117 ? 4 : layout.release() - 116);
        // R's haven writes release 119 with the references of 118.
        text = text == null && layout.release() == 119 ? longText(variable, 2) : text;
        if (text == null) {
            throw new InputException(origin() + ": a string in " + Text.quote(variable.name())
                    + " is damaged or over 2,045 bytes long. Use another column.");
        }
        return text;
    }

    /** A strL cell names its value by a variable, in {@code split} bytes, and a row in the rest. */
    private @Nullable String longText(StataLayout.Variable variable, int split) {
        return layout.longTexts()
                .get(StataLayout.textKey(
                        StataInput.unsigned(row, variable.offset(), split),
                        StataInput.unsigned(row, variable.offset() + split, 8 - split)));
    }

    @Override
    public String text(int column) {
        if (isText(variables.get(column)) || isMissing(column)) {
            return super.text(column);
        }
        double value = real(column);
        String label = value == (int) value ? labels.get(column).get((int) value) : null;
        if (label != null) {
            return label;
        }
        return ANY_TIME_FORMAT.matcher(variables.get(column).format()).matches() ? period(column) : super.text(column);
    }

    @Override
    public String period(int column) {
        if (isText(variables.get(column)) || isMissing(column)) {
            return super.text(column);
        }
        // The first column is the unit, which is a date only by exception and is not remembered.
        return column == 1
                ? periods.computeIfAbsent(real(column), value -> periodOf(value, column))
                : periodOf(real(column), column);
    }

    /** A date by its display format; or a label that is a period, as `encode` leaves them; or the number. */
    private String periodOf(double value, int column) {
        Matcher format = TIME_FORMAT.matcher(variables.get(column).format());
        if (!format.matches() || value != Math.rint(value) || Math.abs(value) > LARGEST_TIME) {
            String label = value == (int) value ? labels.get(column).get((int) value) : null;
            return label != null && new PeriodParser("").parse(label).isPresent() ? label : Text.plain(value);
        }
        long count = (long) value;
        return switch (Objects.requireNonNullElse(format.group(1), "d")) {
            case "d" ->
                count == (int) count ? EPOCH.toLocalDate().plusDays(count).toString() : count + " days";
            case "w" -> since1960(Period.Kind.WEEK, count);
            case "m" -> since1960(Period.Kind.MONTH, count);
            case "q" -> since1960(Period.Kind.QUARTER, count);
            case "h" -> since1960(Period.Kind.HALF, count);
            default -> EPOCH.plus(Duration.ofMillis(count)).toString();
        };
    }

    private static String since1960(Period.Kind kind, long count) {
        return Period.label(Period.key(kind, 1960L * kind.inYear() + count));
    }

    @Override
    protected String origin() {
        return Storage.name(path);
    }

    @Override
    public double number(int column) {
        double value = super.number(column);
        numeric[column] = true;
        unlabelled[column] = unlabelled[column]
                || (!Double.isNaN(value)
                        && (value != (int) value || !labels.get(column).containsKey((int) value)));
        return value;
    }

    /** Labels on a few special values, such as a top code, leave a variable a number. */
    @Override
    public List<String> remarks() {
        return IntStream.range(0, numeric.length)
                .filter(j -> numeric[j] && !unlabelled[j] && labels.get(j).size() > 2)
                .mapToObj(j -> variables.get(j).name())
                .distinct()
                .map(name -> Text.format(
                        "%s has value labels, and its codes were used as numbers. If it names categories, write"
                                + " factor(%s).",
                        Text.quote(name), name))
                .toList();
    }
}

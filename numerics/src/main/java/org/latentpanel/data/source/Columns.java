package org.latentpanel.data.source;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/**
 * The column names of a table, and how a name that the user typed finds one.
 *
 * @param time the column of periods, once that is known
 * @param levels of those columns that are factors, once those are known; the first is the base
 */
public record Columns(String table, List<String> names, String time, Map<String, List<String>> levels)
        implements Serializable {
    public Columns(String table, List<String> names) {
        this(table, names, "", Map.of());
    }

    public Columns with(String periods, Map<String, List<String>> known) {
        return new Columns(table, names, periods, known);
    }

    /** The columns that a text names: one, or else several with commas between. */
    public List<String> resolveAll(String typed, String flag) {
        return find(typed)
                .map(List::of)
                .orElseGet(() -> Lists.map(List.of(typed.split(",", -1)), part -> resolve(part.strip(), flag)));
    }

    private static final int MOST_LISTED = 30;

    /** Matches exactly if it can, and otherwise without regard to case, spaces and underscores. */
    public Optional<String> find(String typed) {
        List<String> found = names.stream().filter(typed::equals).toList();
        if (found.isEmpty() && !fold(typed).isEmpty()) {
            found = names.stream()
                    .filter(name -> fold(name).equals(fold(typed)))
                    .toList();
        }
        if (found.size() > 1) {
            throw new InputException(Text.format(
                    "%s has %d columns that match %s. Rename all but one.", table, found.size(), Text.quote(typed)));
        }
        return found.stream().findFirst();
    }

    public String resolve(String typed, String flag) {
        return find(typed)
                .orElseThrow(() -> new InputException(Text.format(
                        "%s names %s, which is not a column of %s.%s The columns are: %s%s.",
                        flag,
                        Text.quote(typed),
                        table,
                        Text.suggestion(typed, names),
                        names.stream().limit(MOST_LISTED).map(Text::quote).collect(Collectors.joining(", ")),
                        (names.size() > MOST_LISTED ? ", ..." : "")
                                + (flag.equals("--where") ? ". Text to compare with goes in quotes" : ""))));
    }

    /** A column's name as a term must have it. */
    public static String asTerm(String name) {
        return name.matches("\\p{L}\\w*") ? name : "`" + Text.printable(name) + "`";
    }

    public static String fold(String name) {
        return Text.composed(name).replaceAll("[\\s\\h_]+", "").toLowerCase(Locale.ROOT);
    }
}

package org.latentpanel.fitting;

import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Frequency;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.calendar.Timeline;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.source.CodedSource;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.KeyedSource;
import org.latentpanel.data.source.LongSource;
import org.latentpanel.data.source.MissingCodes;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.source.WideSource;
import org.latentpanel.data.term.Condition;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/** A table with a row for each unit and period, and the columns that name them. */
public record PanelColumns(
        Source source,
        String unit,
        String time,
        Timeline.Reading reading,
        MissingCodes missing,
        Optional<Integer> partitions) {
    public static final Option<String> UNIT =
            Option.text("unit", "COLUMN,...", "The column that names the unit, or several that do together.");
    public static final Option<String> TIME = Option.text(
            "time", "COLUMN", "The column of periods: whole numbers, 1999Q1, 1999m1, spans, waves or dates.");
    public static final Option<String> LABEL =
            Option.text("label", "COLUMN", "The column with the name to show for a unit.");
    public static final Option<String> DATE_FORMAT =
            Option.text("date-format", "PATTERN", "How dates are written, if ambiguous: d/M/yyyy or M/d/yyyy.");
    public static final Option<Frequency> FREQUENCY = Option.choice(
            "frequency",
            Frequency.class,
            "",
            "What one lag is: year, quarter, month, week, day, or wave for the next period that occurs."
                    + " Default: detected.");
    public static final Option<ZoneId> TIME_ZONE = new Option<>(
            "time-zone",
            "ZONE",
            "",
            "The zone in which timestamps are dates, such as Europe/London. Default: UTC.",
            PanelColumns::zone);
    public static final Option<Integer> PARTITIONS =
            Option.whole("partitions", "", 1, 100_000, "Partitions of the units. Default: by the size of the data.");

    /** The options that belong to one table, and not to the fit. */
    public static final List<Option<?>> LAYOUT =
            List.of(WideSource.WIDE, WideSource.SERIES, LongSource.VALUE, LABEL, DATE_FORMAT, PARTITIONS);

    public static final List<Option<?>> OPTIONS = Lists.concat(LAYOUT, List.of(FREQUENCY, TIME_ZONE));

    private static ZoneId zone(String name) {
        try {
            return ZoneId.of(name);
        } catch (DateTimeException e) {
            throw new InputException(
                    "--time-zone " + Text.quote(name) + " is unknown. Use a name such as Europe/London or UTC.");
        }
    }

    public static PanelColumns of(Source table, Settings settings) {
        Timeline.Reading reading = reading(settings);
        PeriodParser parser = reading.parser();
        boolean wide = settings.get(WideSource.WIDE);
        Columns columns = table.columns();
        settings.refuse(
                wide || !settings.isGiven(WideSource.SERIES) ? List.of(LongSource.VALUE) : List.of(),
                "with --wide or without --series");
        if (!wide
                && settings.find(TIME).flatMap(columns::find).isEmpty()
                && columns.names().stream().filter(parser::isPlain).count() > 1) {
            throw new InputException(
                    columns.table() + " has a column for each period rather than a time column. Pass --wide.");
        }
        List<String> keys = columns.resolveAll(settings.get(UNIT), UNIT.flag());
        String unit = String.join(",", keys);
        Optional<String> label = settings.find(LABEL).map(name -> columns.resolve(name, LABEL.flag()));
        String named = wide ? settings.find(TIME).orElse("time") : settings.get(TIME);
        Source source = keys.size() == 1 && label.isEmpty() ? table : new KeyedSource(table, unit, keys, label);
        if (wide || settings.isGiven(WideSource.SERIES)) {
            Function<Source, Source> pivot = rows -> wide
                    ? new WideSource(rows, unit, named, settings.find(WideSource.SERIES), parser)
                    : new LongSource(
                            rows, unit, named, settings.get(WideSource.SERIES), settings.find(LongSource.VALUE));
            source = pivoted(source, pivot, named, settings);
        }
        String time = source.columns().resolve(named, TIME.flag());
        if (keys.contains(time)) {
            throw new InputException(
                    "--unit and --time both name " + Text.quote(time) + ". They must be different columns.");
        }

        return new PanelColumns(
                source,
                unit,
                time,
                reading,
                MissingCodes.of(settings.find(MissingCodes.MISSING)),
                settings.find(PARTITIONS));
    }

    /**
     * A download can hold a variable in several measures. A condition on the text of its other columns picks one before
     * the pivot.
     */
    private static Source pivoted(Source table, Function<Source, Source> pivot, String time, Settings settings) {
        Source whole = pivot.apply(table);
        Columns columns = whole.columns().with(whole.columns().resolve(time, TIME.flag()), Map.of());
        Condition where = ModelOptions.rowRules(settings, columns, List.of()).where();
        List<String> texts = where == null
                ? List.of()
                : where.localColumns(
                        name -> Codes.isCoded(name) && table.columns().names().contains(Codes.plain(name)));
        return where == null || texts.isEmpty()
                ? whole
                : pivot.apply(new CodedSource(
                        table, texts, where.filter(texts), MissingCodes.of(settings.find(MissingCodes.MISSING)), true));
    }

    /** With the levels of the columns that are factors, as far as they are known. */
    public Columns columns(Map<String, List<String>> levels) {
        return source.columns().with(time, levels);
    }

    /** The table as the rules read it. */
    public Source coded(RowRules rules) {
        List<String> filtered =
                rules.where() == null ? List.of() : rules.where().localColumns(name -> true);
        return new CodedSource(source, filtered, rules.filter(filtered), missing, false);
    }

    /** The unit, the time, and these. */
    public List<String> names(List<String> columns) {
        return Lists.concat(List.of(unit, time), columns);
    }

    /** @param infers whether to look for dates of the units' own */
    public RawPanel read(List<String> columns, RowRules rules, boolean infers) {
        return RawPanel.read(coded(rules), names(columns), reading, rules.filter(columns), infers, partitions);
    }

    static Timeline.Reading reading(Settings settings) {
        return new Timeline.Reading(
                new PeriodParser(settings.find(DATE_FORMAT).orElse("")),
                settings.find(FREQUENCY),
                settings.find(TIME_ZONE));
    }
}

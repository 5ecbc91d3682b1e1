package org.latentpanel.data.sample;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.calendar.Frequency;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.calendar.Timeline;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;

/**
 * The columns that a model reads, one series a unit, with empty cells as NaN.
 *
 * @param groupLabels the user's name for each known group; empty if the groups are to be found
 */
public record RawPanel(
        Units<Series> units, List<String> columns, Calendar calendar, List<String> groupLabels, Origin origin) {
    /**
     * How the table was read.
     *
     * @param unit the column that names the units
     * @param remarks what the user should know of that
     * @param frequency if it was found from the units' own dates
     * @param written the periods by their code, if the calendar's are coarser
     * @param inPlace whether the units are assembled where they are read, so that reading them again costs little
     */
    public record Origin(
            String unit,
            List<String> remarks,
            long rows,
            Optional<Frequency> frequency,
            Map<Long, String> written,
            boolean inPlace) {
        /** Of a panel that was not read from a table. */
        public static final Origin NONE = new Origin("unit", List.of(), 0, Optional.empty(), Map.of(), false);
    }

    /**
     * @param names the unit's column, the time's, and then those of numbers, which the filter takes
     * @param infers whether to look for dates of the units' own
     * @param asked the user's number of partitions, which takes a shuffle
     */
    public static RawPanel read(
            Source source,
            List<String> names,
            Timeline.Reading reading,
            RowFilter filter,
            boolean infers,
            Optional<Integer> asked) {
        PeriodParser parser = reading.parser();
        int partitions = asked.orElseGet(source::partitions);
        Units<RowBatch> scanned =
                source.scan(names, cursor -> Iterators.drain(new RowPacker(cursor, names, parser, partitions)::next));
        // A table in fewer pieces than it needs partitions is better spread by the shuffle.
        Optional<GroupedRows> grouped = asked.isEmpty()
                        && partitions > 1
                        && 2 * scanned.partitions()
                                > Math.min(partitions, scanned.engine().parallelism())
                        && 8 * scanned.partitions() > partitions
                ? GroupedRows.of(source, names, parser)
                : Optional.empty();
        Units<RowBatch> batches = grouped.isPresent() ? scanned : scanned.shuffle(partitions, RowBatch::partition);
        Inventory inventory =
                grouped.map(GroupedRows::inventory).orElseGet(() -> batches.reduce(Inventory::of, Inventory::merge));
        if (inventory.rows().get() == 0) {
            throw new InputException(source.columns().table() + " has no rows of data.");
        }
        Dating.Found found = Dating.of(batches, inventory, reading, filter, infers);
        Dating dating = found.dating();
        var origin = new Origin(
                names.get(0),
                Lists.concat(List.copyOf(inventory.remarks()), found.remarks()),
                inventory.rows().get(),
                found.inferred(),
                found.texts(),
                grouped.isPresent());
        Units<Series> units = grouped.map(rows -> rows.assemble(source, names, parser, dating, filter))
                .orElseGet(() -> batches.mapPartitions(input -> UnitAssembler.assemble(input, dating, filter)));
        return new RawPanel(units, List.copyOf(names.subList(2, names.size())), dating.calendar(), List.of(), origin);
    }

    public RawPanel with(Units<Series> others, List<String> labels) {
        return new RawPanel(
                others,
                columns,
                calendar,
                labels,
                new Origin(origin.unit, origin.remarks, origin.rows, origin.frequency, origin.written, false));
    }

    public List<String> remarks() {
        return origin.remarks();
    }
}

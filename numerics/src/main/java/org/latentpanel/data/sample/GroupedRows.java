package org.latentpanel.data.sample;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Sized;
import org.latentpanel.exec.Units;

/**
 * A table whose units' rows lie together, which is assembled where it is read. Only the first unit of each piece moves,
 * since it may have begun in the piece before. A scan of the unit and time columns proves that no other unit is split:
 * by the order of the names if the table is sorted, and otherwise by shuffling hashes of them.
 *
 * @param heads the first run of each piece, by its unit
 * @param continued those of these units that some piece ends with
 */
record GroupedRows(Inventory inventory, Map<String, List<RowBatch>> heads, Set<String> continued)
        implements Serializable {
    /** The most values and periods that the pieces may send, since the driver holds them. */
    private static final long MOST_HELD = 1 << 20;

    /** The names of a piece's first and last unit, and whether those between are in order. */
    private record Span(String first, String last, boolean rising) implements Serializable {}

    /** @param rows null if some piece's rows do not lie by unit */
    private record Survey(@Nullable GroupedRows rows, List<Span> spans) implements Serializable {
        Survey merge(Survey other) {
            return new Survey(
                    rows == null || other.rows == null ? null : rows.merge(other.rows),
                    Lists.concat(spans, other.spans));
        }

        boolean isSorted() {
            List<Span> ordered = spans.stream()
                    .sorted(Comparator.comparing(Span::first, Text.NATURAL).thenComparing(Span::last, Text.NATURAL))
                    .toList();
            return spans.stream().allMatch(Span::rising)
                    && IntStream.range(1, ordered.size())
                            .allMatch(i -> Text.NATURAL.compare(ordered.get(i - 1).last, ordered.get(i).first) <= 0);
        }
    }

    /** The hashes of some names: those of units that are first in their piece, last in it, or neither. */
    private record Names(int partition, long[] first, long[] last, long[] inner) implements Serializable {
        List<Names> dealt(int partitions) {
            List<long[][]> hands =
                    Lists.map(List.of(first, last, inner), hashes -> GroupedRows.dealt(hashes, partitions));
            return Lists.of(
                    partitions, part -> new Names(part, hands.get(0)[part], hands.get(1)[part], hands.get(2)[part]));
        }
    }

    private record Scanned(Survey survey, Names names) implements Serializable, Sized {
        @Override
        public long bytes() {
            return 8L * names.inner.length;
        }
    }

    /** Empty if the rows do not lie so. */
    static Optional<GroupedRows> of(Source source, List<String> names, PeriodParser parser) {
        if (source.columnarPieces().isEmpty()) {
            return Optional.empty();
        }
        long allowance = MOST_HELD / source.columnarPieces().getAsLong();
        Units<Scanned> pieces = source.<Scanned>scan(
                        names,
                        cursor -> List.of(scan(new RowPacker(cursor, names, parser, 1), allowance))
                                .iterator())
                .cache();
        Survey survey = pieces.reduce(
                input -> {
                    var sum = new Survey(
                            new GroupedRows(
                                    Inventory.of(Collections.emptyIterator()), new HashMap<>(), new HashSet<>()),
                            List.of());
                    while (input.hasNext()) {
                        sum = sum.merge(input.next().survey);
                    }
                    return sum;
                },
                Survey::merge);
        int partitions = pieces.partitions();
        Optional<GroupedRows> found = Optional.ofNullable(survey.rows)
                .filter(GroupedRows::hasDistinctHeads)
                .filter(unused -> survey.isSorted()
                        || pieces.flatMap(piece -> piece.names.dealt(partitions).iterator())
                                .shuffle(partitions, Names::partition)
                                .reduce(GroupedRows::areDistinct, Boolean::logicalAnd));
        pieces.release();
        return found;
    }

    private static Scanned scan(RowPacker packer, long allowance) {
        List<RowBatch> held = packer.nextUnit().stream().toList();
        List<String> first = Lists.map(held, batch -> RowBatch.unit(batch.id(0)));
        RowPacker.Skim rest = packer.skim(String.join("", first));
        RowBatch findings = packer.findings();
        long cells = findings.periods().size()
                + held.stream()
                        .mapToLong(batch -> (long) batch.times().length * (1 + batch.values().length))
                        .sum();
        Inventory inventory = Inventory.of(Lists.concat(held, List.of(findings)).iterator());
        inventory.rows().addAndGet(rest.rows());
        var rows = new GroupedRows(
                inventory, new HashMap<>(), new HashSet<>(rest.last().stream().toList()));
        first.forEach(unit -> rows.heads.put(unit, held));
        long[] names = rest.names();
        int inner = Math.max(0, names.length - 1);
        return new Scanned(
                new Survey(
                        rest.grouped() && cells <= allowance ? rows : null,
                        Lists.map(first, unit -> new Span(unit, rest.last().orElse(unit), rest.rising()))),
                new Names(
                        0,
                        first.stream().mapToLong(RowPacker::hash).toArray(),
                        Arrays.copyOfRange(names, inner, names.length),
                        Arrays.copyOf(names, inner)));
    }

    private static long[][] dealt(long[] hashes, int partitions) {
        List<LongStream.Builder> parts = Lists.of(partitions, part -> LongStream.builder());
        Arrays.stream(hashes)
                .forEach(hash -> parts.get(Math.floorMod(hash, partitions)).add(hash));
        return parts.stream().map(part -> part.build().toArray()).toArray(long[][]::new);
    }

    /** A piece's first name may be that of other first ones, and of one last one. Any other name occurs once. */
    private static boolean areDistinct(Iterator<Names> input) {
        List<Names> all = Iterators.toList(input);
        long[] inner =
                all.stream().flatMapToLong(names -> Arrays.stream(names.inner)).toArray();
        Arrays.sort(inner);
        long[] last =
                all.stream().flatMapToLong(names -> Arrays.stream(names.last)).toArray();
        return IntStream.range(1, inner.length).allMatch(i -> inner[i] != inner[i - 1])
                && Arrays.stream(last).distinct().count() == last.length
                && LongStream.concat(
                                Arrays.stream(last), all.stream().flatMapToLong(names -> Arrays.stream(names.first)))
                        .allMatch(hash -> Arrays.binarySearch(inner, hash) < 0);
    }

    private GroupedRows merge(GroupedRows other) {
        other.heads.forEach((unit, runs) -> heads.merge(unit, runs, Lists::concat));
        continued.addAll(other.continued);
        return new GroupedRows(inventory.merge(other.inventory), heads, continued);
    }

    /** A piece knows its own head by the period of its first row. */
    private boolean hasDistinctHeads() {
        return heads.values().stream()
                .allMatch(runs ->
                        runs.stream().map(run -> run.times()[0]).distinct().count() == runs.size());
    }

    /** A unit that has only heads is assembled by the piece that has the first of them, in some fixed order. */
    Units<Series> assemble(Source source, List<String> names, PeriodParser parser, Dating dating, RowFilter filter) {
        return source.scan(names, cursor -> {
            var packer = new RowPacker(cursor, names, parser, 1);
            var assembler = new UnitAssembler(dating, filter);
            List<RowBatch> first = packer.nextUnit()
                    .filter(this::assemblesHead)
                    .map(this::headsOf)
                    .orElse(List.of());
            Iterator<Series> rest = Iterators.drain(() -> packer.nextUnit()
                    .map(rows -> List.of(assembler.of(rows, headsOf(rows))))
                    .orElse(List.of()));
            return first.isEmpty()
                    ? rest
                    : Iterators.flatMap(
                            List.of(
                                            List.of(assembler.of(first.get(0), first.subList(1, first.size())))
                                                    .iterator(),
                                            rest)
                                    .iterator(),
                            part -> part);
        });
    }

    private boolean assemblesHead(RowBatch head) {
        return !continued.contains(RowBatch.unit(head.id(0)))
                && headsOf(head).stream().allMatch(run -> run.times()[0] >= head.times()[0]);
    }

    /** The pieces' first runs that belong to the unit of these rows. */
    private List<RowBatch> headsOf(RowBatch rows) {
        return heads.getOrDefault(RowBatch.unit(rows.id(0)), List.of());
    }
}

package org.latentpanel.assembly;

import java.io.Serializable;
import java.util.Arrays;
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
import org.latentpanel.calendar.PeriodParser;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import org.latentpanel.panel.Series;
import org.latentpanel.source.RowFilter;
import org.latentpanel.source.Source;

/**
 * A table whose units' rows lie together, which is assembled where it is read. Only the first unit of each piece moves,
 * since it may have begun in the piece before. That no other unit is split is verified by shuffling hashes of the
 * names.
 *
 * @param heads the first run of each piece, by its unit
 * @param continued those of these units that some piece ends with
 */
record GroupedRows(Inventory inventory, Map<String, List<RowBatch>> heads, Set<String> continued)
        implements Serializable {

    /** The most values and periods that the pieces may send, since the driver holds them. */
    private static final long MOST_HELD = 1 << 20;

    /** What a piece sends to one partition. The first also gets the piece's survey. */
    private record Names(
            int partition,
            long[] inner,
            long[] last,
            long[] first,
            @Nullable GroupedRows survey) implements Serializable {
        /** One name twice, which no check passes. */
        static final Names REFUSAL = new Names(0, new long[2], new long[0], new long[0], null);
    }

    /** @param sound whether no name was found twice */
    private record Verdict(boolean sound, @Nullable GroupedRows survey) implements Serializable {
        Verdict merge(Verdict other) {
            return new Verdict(
                    sound && other.sound,
                    survey == null ? other.survey : other.survey == null ? survey : survey.merge(other.survey));
        }
    }

    /** Empty if the rows do not lie so. */
    static Optional<GroupedRows> of(Source source, List<String> names, PeriodParser parser) {
        if (source.columnarPieces().isEmpty()) {
            return Optional.empty();
        }
        long allowance = MOST_HELD / source.columnarPieces().getAsLong();
        int partitions = source.partitions();
        Verdict verdict = source.<Names>scan(
                        names,
                        cursor -> survey(new RowPacker(cursor, names, parser, 1), partitions, allowance)
                                .iterator())
                .shuffle(partitions, Names::partition)
                .reduce(GroupedRows::verify, Verdict::merge);
        return Optional.ofNullable(verdict.sound ? verdict.survey : null).filter(GroupedRows::hasDistinctHeads);
    }

    private static List<Names> survey(RowPacker packer, int partitions, long allowance) {
        List<RowBatch> held = packer.nextUnit().stream().toList();
        RowPacker.Skim rest = packer.skim();

        RowBatch findings = packer.findings();
        long cells = findings.periods().size()
                + held.stream()
                        .mapToLong(batch -> (long) batch.times().length * (1 + batch.values().length))
                        .sum();
        if (!rest.grouped() || cells > allowance) {
            return List.of(Names.REFUSAL);
        }
        Inventory inventory = Inventory.of(Lists.concat(held, List.of(findings)).iterator());
        inventory.rows().addAndGet(rest.rows());
        var survey = new GroupedRows(
                inventory, new HashMap<>(), new HashSet<>(rest.last().stream().toList()));
        held.forEach(batch -> survey.heads.put(RowBatch.unit(batch.id(0)), List.of(batch)));
        long[] names = rest.names();
        long[][] inner = dealt(Arrays.copyOf(names, Math.max(0, names.length - 1)), partitions);
        long[][] last = dealt(Arrays.copyOfRange(names, Math.max(0, names.length - 1), names.length), partitions);
        long[][] first =
                dealt(survey.heads.keySet().stream().mapToLong(RowPacker::hash).toArray(), partitions);
        return Lists.of(
                partitions, part -> new Names(part, inner[part], last[part], first[part], part == 0 ? survey : null));
    }

    private static long[][] dealt(long[] hashes, int partitions) {
        List<LongStream.Builder> parts = Lists.of(partitions, part -> LongStream.builder());
        Arrays.stream(hashes)
                .forEach(hash -> parts.get(Math.floorMod(hash, partitions)).add(hash));
        return parts.stream().map(part -> part.build().toArray()).toArray(long[][]::new);
    }

    /** A piece's first name may be that of other first ones, and of one last one. Any other name occurs once. */
    private static Verdict verify(Iterator<Names> input) {
        List<Names> all = Iterators.toList(input);
        long[] inner =
                all.stream().flatMapToLong(names -> Arrays.stream(names.inner)).toArray();
        Arrays.sort(inner);
        long[] last =
                all.stream().flatMapToLong(names -> Arrays.stream(names.last)).toArray();
        boolean sound = IntStream.range(1, inner.length).allMatch(i -> inner[i] != inner[i - 1])
                && Arrays.stream(last).distinct().count() == last.length
                && LongStream.concat(
                                Arrays.stream(last), all.stream().flatMapToLong(names -> Arrays.stream(names.first)))
                        .allMatch(hash -> Arrays.binarySearch(inner, hash) < 0);
        return all.stream()
                .map(names -> new Verdict(true, names.survey))
                .reduce(new Verdict(sound, null), Verdict::merge);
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

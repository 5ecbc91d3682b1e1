package org.latentpanel.simulation;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.Units;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.UnitTable;

/** A design at a size and seed. Units are numbered from 1, group after group, and drawn as they are needed. */
public record Simulation(Design design, Experiment experiment) implements Serializable {
    private static final long PARTITION_CELLS = 8_000_000;

    public Simulation {
        design = design.sized(experiment);
    }

    public double[] shares() {
        return experiment.homogeneous() ? new double[] {1} : design.outline().shares();
    }

    /** Each series knows its true group. */
    public Units<Series> units(Engine engine, int partitions) {
        Design.Generator generator = design.generator(experiment);
        int[] periods = IntStream.range(0, experiment.periods()).toArray();
        long[] ends = Arrays.stream(Draws.cumulated(shares()))
                .mapToLong(share -> Math.round(share * experiment.units()))
                .toArray();
        return engine.distribute(IntStream.range(0, partitions).boxed().toList())
                .flatMap(part -> LongStream.range(
                                experiment.units() * part / partitions, experiment.units() * (part + 1) / partitions)
                        .mapToObj(unit -> {
                            int group = (int) Arrays.stream(ends)
                                    .filter(end -> unit >= end)
                                    .count();
                            var draws = new Draws(experiment.seed(), unit);
                            return new Series(
                                    Long.toString(unit + 1),
                                    periods,
                                    experiment.roughen(generator.unit(group, draws), draws),
                                    group);
                        })
                        .iterator());
    }

    public long cells() {
        return experiment.units()
                * experiment.periods()
                * design.outline().columns().size();
    }

    /** Enough partitions that each is of moderate size. */
    public int partitions(Engine engine) {
        return cells() < PARTITION_CELLS / 100
                ? 1
                : (int) Math.min(
                        100_000, engine.parallelism() * (1 + cells() / (PARTITION_CELLS * engine.parallelism())));
    }

    /** The panel, cached, with its groups hidden from a fit. */
    public RawPanel panel(Engine engine) {
        return new RawPanel(
                units(engine, partitions(engine)).cache(),
                design.outline().columns(),
                Calendar.counting(experiment.periods()),
                List.of(),
                RawPanel.Origin.NONE);
    }

    /** The rows unit, time, the design's columns, true_group. */
    public UnitTable table(Engine engine, int partitions) {
        List<String> own =
                Lists.map(design.outline().columns(), name -> name + (design.isWhole(name) ? ":integer" : ""));
        List<Column> columns = Column.of("unit:integer time:integer " + String.join(" ", own) + " true_group:integer");
        return new UnitTable(
                design.outline().name(),
                columns,
                units(engine, partitions).flatMap(Simulation::lines),
                experiment.units() * experiment.periods(),
                true);
    }

    private static Iterator<Line> lines(Series series) {
        double unit = Double.parseDouble(series.id());
        return Iterators.map(IntStream.range(0, series.length()).iterator(), t -> {
            double[] cells = new double[series.values().length + 3];
            Arrays.setAll(
                    cells,
                    j -> j == 0
                            ? unit
                            : j == 1
                                    ? t + 1
                                    : j == cells.length - 1 ? series.knownGroup() + 1 : series.values()[j - 2][t]);
            return new Line(List.of(), cells);
        });
    }
}

package org.latentpanel.results;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Units;

/**
 * An output table with lines for each unit, which stays in the partitions. Its first text cell is the unit.
 *
 * @param size about how many lines it has
 * @param ordered whether the partitions already hold the lines in the order in which to write them
 */
public record UnitTable(String name, List<Column> columns, Units<Line> lines, long size, boolean ordered) {
    public UnitTable(String name, List<Column> columns, Units<Line> lines, long size) {
        this(name, columns, lines, size, false);
    }

    /** A table without its lines. */
    public record Heading(String name, List<Column> columns, long size) implements Serializable {}

    public Heading heading() {
        return new Heading(name, columns, size);
    }

    /** At most this many lines, the same on any partitioning. */
    public List<Line> sample(int most) {
        return lines.draw(most, size, UnitTable::rank);
    }

    /** A sample is the lines of the least ranks. */
    public static long rank(Line line) {
        return Hashing.of(0, line.texts().get(0));
    }
}

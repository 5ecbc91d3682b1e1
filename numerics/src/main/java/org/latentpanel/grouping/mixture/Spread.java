package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Which cells of the groups' Ω_k = L_k L_k' are free. The others are zero.
 *
 * @param cells rising. For {@code SHARED}, places in L by rows; for {@code OWN}, group × slopes + slope.
 */
public record Spread(Kind kind, int[] cells) implements Serializable {
    static final Spread NONE = new Spread(Kind.NONE, new int[0]);

    /** With more slopes than this, a shared Ω is diagonal. */
    static final int MOST_CORRELATED = 6;

    /** Exact groups, one Ω for all groups, or a diagonal Ω for each. Results are saved with these places. */
    public enum Kind {
        NONE,
        SHARED,
        OWN
    }

    static Spread shared(int size) {
        return new Spread(
                Kind.SHARED,
                IntStream.range(0, size * size)
                        .filter(cell ->
                                size <= MOST_CORRELATED ? cell % size <= cell / size : cell % size == cell / size)
                        .toArray());
    }

    static Spread own(int[] cells) {
        return cells.length == 0 ? NONE : new Spread(Kind.OWN, cells);
    }

    static Spread of(Kind kind, int groups, int size) {
        return switch (kind) {
            case NONE -> NONE;
            case SHARED -> shared(size);
            case OWN -> own(IntStream.range(0, groups * size).toArray());
        };
    }

    int matrices(int groups) {
        return kind == Kind.OWN ? groups : 1;
    }

    /** Which of them a group has. */
    int matrixOf(int group) {
        return kind == Kind.OWN ? group : 0;
    }

    /** The index among {@link #cells} at which those of one Ω begin. */
    int first(int matrix, int size) {
        return kind == Kind.OWN
                ? (int) Arrays.stream(cells)
                        .filter(cell -> cell < matrix * size)
                        .count()
                : 0;
    }

    /** The places in L, by rows, of the free cells of one Ω. */
    int[] places(int matrix, int size) {
        return kind == Kind.OWN
                ? Arrays.stream(cells)
                        .filter(cell -> cell / size == matrix)
                        .map(cell -> cell % size * (size + 1))
                        .toArray()
                : cells;
    }
}

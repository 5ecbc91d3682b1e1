package org.latentpanel.grouping.classo;

import java.io.Serializable;
import org.latentpanel.linalg.Vectors;

/**
 * Some units' rotated losses, with an array for each number and a lane in it for each unit, so that loops over the
 * units use the processor's vector instructions. A direction that a unit does not identify is all zero.
 *
 * @param first the place of its first unit in the block
 * @param curvatures the eigenvalues g
 * @param targets Rb
 * @param rotation R, by rows
 * @param weights the part of the penalty's m that does not depend on K
 */
record Tile(
        int first,
        double[][] curvatures,
        double[][] targets,
        double[][] rotation,
        double[] weights,
        double[] inverseSigmas)
        implements Serializable {
    private static final int FEW_COEFFICIENTS = 6;

    static Tile of(int first, int lanes, int size) {
        return new Tile(
                first,
                Vectors.zeros(size, lanes),
                Vectors.zeros(size, lanes),
                Vectors.zeros(size * size, lanes),
                new double[lanes],
                new double[lanes]);
    }

    /** As many as keep a tile in the processor's cache. */
    static int mostLanes(int size) {
        return size <= FEW_COEFFICIENTS ? 512 : 128;
    }

    int lanes() {
        return curvatures[0].length;
    }
}

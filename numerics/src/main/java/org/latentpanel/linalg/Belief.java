package org.latentpanel.linalg;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** What is known of some coefficients: their mean and covariance. */
public record Belief(Matrix mean, Matrix covariance) implements Serializable {
    public static Belief certain(Matrix value) {
        return new Belief(value, Matrix.zeros(value.rows(), value.rows()));
    }

    /** The mean and covariance of a mixture with these weights, which need not sum to one. */
    public static Belief mixture(double[] weights, List<Belief> parts) {
        double total = Vectors.sum(weights);
        Belief all = certain(Matrix.zeros(parts.get(0).mean.rows(), 1));
        int[] used =
                IntStream.range(0, weights.length).filter(k -> weights[k] > 0).toArray();
        for (int k : used) {
            all.mean.accumulate(weights[k] / total, parts.get(k).mean);
        }
        for (int k : used) {
            all.covariance.accumulate(
                    weights[k] / total,
                    parts.get(k)
                            .covariance
                            .plus(parts.get(k).mean.minus(all.mean).outer()));
        }
        return all;
    }

    /** The same for weights that are given by their logs. */
    public static Belief mixtureByLogs(double[] logs, List<Belief> parts) {
        double most = Arrays.stream(logs).max().orElseThrow();
        return mixture(Arrays.stream(logs).map(log -> Math.exp(log - most)).toArray(), parts);
    }

    /**
     * The joint belief in a and b, where a falls by {@code moves} times any error of b.
     *
     * @param first of a, given that b is at its mean
     */
    public static Belief chained(Belief first, Matrix moves, Belief second) {
        Belief apart = first.and(second);
        Matrix map = Matrix.identity(apart.mean.rows());
        map.place(0, first.mean.rows(), moves.times(-1));
        return new Belief(apart.mean, map.sandwich(apart.covariance));
    }

    /** Of a run of the coefficients. */
    public Belief part(int from, int count) {
        return new Belief(mean.block(from, 0, count, 1), covariance.block(from, from, count, count));
    }

    /** Followed by others, which are independent of these. */
    public Belief and(Belief others) {
        int size = mean.rows();
        Belief all = certain(Matrix.zeros(size + others.mean.rows(), 1));
        all.mean.place(0, 0, mean);
        all.mean.place(size, 0, others.mean);
        all.covariance.place(0, 0, covariance);
        all.covariance.place(size, size, others.covariance);
        return all;
    }
}

package org.latentpanel.models.likelihood;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;

/**
 * A unit's profile log likelihood, {@code max_μ Σ_t w_t ln f(y_t | β'x_t + μ + offset_t)}. A series holds the outcome,
 * {@code size} regressors of which the first {@code grouped} differ by group, and then any offset.
 *
 * @param absorbs whether each unit has an effect
 * @param conditional whether it is the logit's likelihood given the unit's number of ones; see {@link Conditioning}
 */
record Likelihood(Family family, boolean absorbs, int grouped, int size, boolean conditional) implements Serializable {
    private static final int MOST_STEPS = 200;
    private static final double LAST_STEP = 1e-5;
    private static final double DIFFERENCE = 1e-4;

    /** Keeps the working regression finite in a row that is predicted with certainty. */
    private static final double LEAST_INFORMATION = 1e-100;

    /** The same for a conditional probability, which rounding can take to one. */
    private static final double LEAST_VARIANCE = 1e-16;

    /** A unit at some coefficients. */
    record Profile(Likelihood form, Series series, double[] weights, double[] index) {
        double logLikelihood() {
            double sum = 0;
            for (int t = 0; t < index.length; t++) {
                sum += weights[t] * form.family.logLikelihood(series.outcome()[t], index[t]);
            }
            return form.conditional ? sum - weights[0] * Math.log(Conditioning.chance(probabilities(), ones())) : sum;
        }

        private double[] probabilities() {
            double[] probabilities = new double[index.length];
            Arrays.setAll(probabilities, t -> 1 / (1 + Math.exp(-index[t])));
            return probabilities;
        }

        private int ones() {
            return (int) Math.round(Vectors.sum(series.outcome()));
        }

        /**
         * The scores are exact. The rows' conditional covariance is taken as that of independent draws net of their
         * mean, enlarged by what the mean uses up (Hájek, 1964). That is exact for two rows, and close for more.
         */
        private void condition(double[] scores, double[] information) {
            double[] chances = Conditioning.given(probabilities(), ones());
            for (int t = 0; t < index.length; t++) {
                scores[t] = weights[0] * (series.outcome()[t] - chances[t]);
                information[t] = Math.max(LEAST_VARIANCE, chances[t] * (1 - chances[t]));
            }
            double total = Vectors.sum(information);
            double factor = weights[0] / Math.max(0.5, 1 - Vectors.dot(information, information) / (total * total));
            Arrays.setAll(information, t -> factor * information[t]);
        }

        /** @param expected whether rows are weighted by their expected information, and not by the observed */
        Expansion expand(boolean expected) {
            double[] scores = new double[index.length];
            double[] information = new double[index.length];
            if (form.conditional) {
                condition(scores, information);
            }
            for (int t = 0; !form.conditional && t < index.length; t++) {
                double score = form.family.score(series.outcome()[t], index[t]);
                scores[t] = weights[t] * score;
                information[t] = weights[t]
                        * Math.max(
                                LEAST_INFORMATION,
                                expected ? form.family.information(index[t]) : form.family.curvature(index[t], score));
            }
            double[][] x = series.variables(1, 1 + form.size);
            double total = Vectors.sum(information);
            for (int j = 0; form.absorbs && j < x.length; j++) {
                // Measured from its first value, a regressor that never changes comes out as exactly zero.
                double[] net = new double[index.length];
                double sum = 0;
                for (int t = 0; t < net.length; t++) {
                    net[t] = x[j][t] - x[j][0];
                    sum += information[t] * net[t];
                }
                for (int t = 0; t < net.length; t++) {
                    net[t] -= sum / total;
                }
                x[j] = net;
            }
            return new Expansion(this, scores, information, x);
        }
    }

    /**
     * The likelihood to second order.
     *
     * @param x net of their means, weighted by the information
     */
    record Expansion(Profile profile, double[] scores, double[] information, double[][] x) {
        /**
         * The IRLS regression on the first {@code count} coefficients, whose squares are minus twice this expansion.
         */
        NetSeries working(Matrix at, int count) {
            double[] roots = new double[scores.length];
            double[] y = new double[scores.length];
            double[][] scaled = Vectors.zeros(count, scores.length);
            for (int t = 0; t < y.length; t++) {
                roots[t] = Math.sqrt(information[t]);
                y[t] = scores[t] / roots[t];
                for (int j = 0; j < count; j++) {
                    scaled[j][t] = roots[t] * x[j][t];
                    y[t] += scaled[j][t] * at.get(j);
                }
            }
            return new NetSeries(
                    profile.series.id(),
                    profile.series.periods(),
                    y,
                    scaled,
                    profile.form.absorbs ? new double[][] {roots} : new double[0][]);
        }

        /** That of a vector with a cell for each coefficient, by central differences of the index. */
        Matrix derivative(Matrix at, UnaryOperator<Matrix> function) {
            Matrix slope = Matrix.zeros(at.rows(), at.rows());
            for (int j = 0; j < at.rows(); j++) {
                double length = Math.sqrt(Vectors.dot(x[j], x[j]));
                double step = DIFFERENCE / (length > 0 ? length : 1);
                for (int sign = -1; sign <= 1; sign += 2) {
                    Matrix moved = at.times(1);
                    moved.add(j, 0, sign * step);
                    slope.place(0, j, slope.column(j).plus(sign / (2 * step), function.apply(moved)));
                }
            }
            return slope;
        }

        Matrix gradient() {
            return Matrix.cross(x, scores);
        }

        Matrix hessian() {
            Matrix lower = Matrix.zeros(x.length, x.length);
            double[] row = new double[x.length];
            for (int t = 0; t < scores.length; t++) {
                for (int j = 0; j < row.length; j++) {
                    row[j] = x[j][t];
                }
                Vectors.addOuter(lower.data(), information[t], row);
            }
            return lower.mirrored();
        }
    }

    /** The same without conditioning. */
    Likelihood profiled() {
        return new Likelihood(family, absorbs, grouped, size, false);
    }

    /** False if the unit's effect would be infinite. */
    boolean varies(Series series) {
        double first = series.length() == 0 ? 0 : series.outcome()[0];
        return !absorbs
                || !(first == 0 || (first == 1 && family.isBinary()))
                || Arrays.stream(series.outcome()).anyMatch(y -> y != first);
    }

    Profile at(Series series, Matrix coefficients) {
        double[] index =
                series.values().length > 1 + size ? series.values()[1 + size].clone() : new double[series.length()];
        for (int j = 0; j < size; j++) {
            Vectors.addScaled(index, coefficients.get(j), series.values()[1 + j]);
        }
        double[] weights = Weights.orOnes(series);
        double effect = absorbs ? effect(series.outcome(), weights, index) : 0;
        for (int t = 0; t < index.length; t++) {
            index[t] += effect;
        }
        return new Profile(this, series, weights, index);
    }

    /** The unit's {@link Expansion#working working regression} on the grouped coefficients, around these. */
    NetSeries working(Series series, Matrix coefficients) {
        return at(series, coefficients).expand(true).working(coefficients, grouped);
    }

    /** In closed form for counts. Otherwise by Newton's method, kept within a shrinking bracket. */
    private double effect(double[] y, double[] weights, double[] index) {
        double least = index[0];
        double most = index[0];
        for (double value : index) {
            least = Math.min(least, value);
            most = Math.max(most, value);
        }
        double total = Vectors.dot(weights, y);
        if (family == Family.POISSON) {
            double expected = 0;
            for (int t = 0; t < y.length; t++) {
                expected += weights[t] * Math.exp(index[t] - most);
            }
            return Math.log(total / expected) - most;
        }
        double odds = Math.log(total / (Vectors.sum(weights) - total));
        double low = -most - Math.abs(odds) - 1;
        double high = -least + Math.abs(odds) + 1;
        double effect = odds * (family == Family.PROBIT ? 0.6 : 1) - Vectors.sum(index) / y.length;
        for (int step = 0; step < MOST_STEPS; step++) {
            double gradient = 0;
            double curvature = Double.MIN_NORMAL;
            for (int t = 0; t < y.length; t++) {
                double score = family.score(y[t], index[t] + effect);
                gradient += weights[t] * score;
                curvature += weights[t] * family.curvature(index[t] + effect, score);
            }
            double next = effect + gradient / curvature;
            if (Math.abs(next - effect) < LAST_STEP || high - low < LAST_STEP * LAST_STEP) {
                return Math.max(low, Math.min(high, next));
            }
            low = gradient > 0 ? effect : low;
            high = gradient > 0 ? high : effect;
            effect = next > low && next < high ? next : (low + high) / 2;
        }
        return effect;
    }

    /** The unit's log likelihood at each group's coefficients. */
    double[] atEach(Series series, List<Matrix> coefficients) {
        return coefficients.stream()
                .mapToDouble(own -> at(series, own).logLikelihood())
                .toArray();
    }

    /** To the greatest likelihood. The margin is one less the runner-up's likelihood ratio. */
    Assignment assign(Series series, List<Matrix> coefficients) {
        if (coefficients.size() == 1 || !varies(series)) {
            return new Assignment(0, varies(series) ? 1 : 0);
        }
        double[] costs = Vectors.scaled(atEach(series, coefficients), -1);
        int best = AssignmentRule.least(costs, costs.length)[0];
        Arrays.sort(costs);
        return new Assignment(best, -Math.expm1(costs[0] - costs[1]));
    }
}

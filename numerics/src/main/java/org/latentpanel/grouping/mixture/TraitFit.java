package org.latentpanel.grouping.mixture;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;

/**
 * How the units' traits predict their group, or with one group their slopes. The traits' coefficients are estimated
 * with the rest of the mixture, as in the concomitant-variable model of Dayton and Macready (1988), so their errors
 * allow for doubt about each unit's group.
 *
 * @param covariance the sandwich, of all the mixture's parameters
 * @param sample units over which effects on the probabilities are averaged
 */
public record TraitFit(Optimum optimum, Matrix covariance, Membership rule, List<Series> sample) {
    /** A log odds per standard deviation of a trait that has this variance is held by its prior alone. */
    static final double SEPARATED = 12;

    private static final double STEP = 1e-5;

    /** An estimate and its variance, both NaN for one that is infinite. */
    public record Value(double estimate, double variance) {}

    private SlopeMixture mixture() {
        return optimum.mixture();
    }

    private TraitScale scale() {
        return rule.weighing().traits();
    }

    /** With one group: the effect of one unit of a trait on a slope. */
    public Value shift(int slope, int trait) {
        Matrix weights = Matrix.zeros(mixture().count(), 1);
        weights.add(
                mixture().traitsAt() + slope * scale().count() + trait,
                0,
                1 / (scale().deviations()[trait] * rule.weighing().scale()[slope]));
        return value(weights);
    }

    /** For each trait and then the intercept, the coefficient in the log odds of one reported group against another. */
    public List<Value> logOdds(int group, int base) {
        int count = scale().count();
        Matrix modelled = optimum.inverseInformation();
        Matrix intercept = contrast(group, base, mixture().shiftedAt(), 1);
        List<Value> values = new ArrayList<>();
        boolean separated = false;
        for (int m = 0; m < count; m++) {
            Matrix weights = contrast(group, base, mixture().traitsAt() + m, count);
            boolean infinite = modelled.quadratic(weights) > SEPARATED;
            separated |= infinite;
            values.add(value(weights.times(infinite ? Double.NaN : 1 / scale().deviations()[m])));
            intercept.accumulate(-scale().means()[m] / scale().deviations()[m], weights);
        }
        values.add(value(intercept.times(separated && modelled.quadratic(intercept) > SEPARATED ? Double.NaN : 1)));
        return values;
    }

    /** The mixture's last group has no parameters: it is the base there. */
    private Matrix contrast(int group, int base, int first, int stride) {
        Matrix weights = Matrix.zeros(mixture().count(), 1);
        for (int sign = -1; sign <= 1; sign += 2) {
            int k = rule.order()[sign > 0 ? group : base];
            if (k < mixture().groups() - 1) {
                weights.add(first + k * stride, 0, sign);
            }
        }
        return weights;
    }

    private Value value(Matrix weights) {
        return new Value(weights.dot(mixture().parameters()), covariance.quadratic(weights));
    }

    public boolean isDummy(int trait) {
        return sample.stream()
                .mapToDouble(series -> series.tags().traits()[trait])
                .allMatch(value -> value == 0 || value == 1 || Double.isNaN(value));
    }

    /**
     * A trait's average effect on the probability of each reported group, with the delta method's variance. That of a
     * dummy is the change from 0 to 1.
     *
     * @param siblings the dummies of the same factor, which are set to 0
     */
    public List<Value> effects(int trait, IntPredicate siblings) {
        TraitScale scale = scale();
        boolean dummy = isDummy(trait);
        double width = dummy ? 1 : 2 * STEP * scale.deviations()[trait];
        int groups = mixture().groups();
        Matrix effects = Matrix.zeros(groups, 1);
        Matrix gradients = Matrix.zeros(groups, mixture().count());
        for (Series series : sample) {
            for (int sign = -1; sign <= 1; sign += 2) {
                double[] traits = scale.apply(series);
                for (int m = 0; dummy && m < traits.length; m++) {
                    traits[m] = m == trait || siblings.test(m)
                            ? ((m == trait && sign > 0 ? 1 : 0) - scale.means()[m]) / scale.deviations()[m]
                            : traits[m];
                }
                traits[trait] += dummy ? 0 : sign * STEP;
                addShares(traits, sign / (width * sample.size()), effects, gradients);
            }
        }
        return Lists.of(
                groups,
                k -> new Value(
                        effects.get(rule.order()[k]),
                        covariance.quadratic(Matrix.vector(gradients.row(rule.order()[k])))));
    }

    private void addShares(double[] traits, double weight, Matrix sums, Matrix gradients) {
        SlopeMixture mixture = mixture();
        double[] shares = mixture.given(traits).shares();
        for (int k = 0; k < shares.length; k++) {
            sums.add(k, 0, weight * shares[k]);
            for (int l = 0; l < shares.length - 1; l++) {
                double slope = weight * shares[k] * ((k == l ? 1 : 0) - shares[l]);
                gradients.add(k, mixture.shiftedAt() + l, slope);
                for (int m = 0; m < traits.length; m++) {
                    gradients.add(k, mixture.traitsAt() + l * traits.length + m, slope * traits[m]);
                }
            }
        }
    }
}

package org.latentpanel.fitting.checks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.OwnEstimate;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Our own check that one curved relation does not pass for several slopes. If {@code y = βx + γx²} in all units, a
 * unit's own slope is about β + 2γ times its mean of x. So γ is estimated from the curvature within units alone, beside
 * their own slopes, and then taken out of those. The check fails if that removes most of their scatter beyond noise.
 */
final class Curvature {
    private static final String NAME = "curvature";
    private static final int SAMPLE = 300;
    private static final int MOST_TERMS = 10;
    private static final double EXPLAINS = 0.5;

    private Curvature() {}

    /** @param typed the same units, with their terms as the user gave them */
    static Check of(List<Series> units, List<Series> typed, ErrorModel errors, Subject subject) {
        List<WhiteRegression> white = Lists.map(Lists.first(units, SAMPLE), errors::whiten);
        int[] used = IntStream.range(0, white.size())
                .filter(i -> white.get(i).hasResiduals())
                .toArray();
        List<WhiteRegression> fits = Lists.of(used.length, i -> white.get(used[i]));
        int terms = Math.min(MOST_TERMS, errors.design().size());
        return IntStream.range(0, used.length < 2 ? 0 : terms)
                .mapToObj(term -> of(
                        fits,
                        Lists.of(
                                used.length,
                                i -> square(units.get(used[i]), typed.get(used[i]), term, errors, fits.get(i))),
                        errors,
                        subject,
                        term))
                .filter(check -> Double.isFinite(check.statistic()))
                .max(Comparator.comparing(Check::failed).thenComparingDouble(check -> Math.abs(check.statistic())))
                .orElse(Check.impossible(NAME));
    }

    /** The unit's regression with the square of a regressor in the outcome's place. */
    private static WhiteRegression square(Series unit, Series typed, int term, ErrorModel errors, WhiteRegression fit) {
        double[] x = typed.values()[1 + term];
        double[][] values = unit.values().clone();
        values[0] = Weights.times(
                unit,
                new double[][] {Arrays.stream(x).map(value -> value * value).toArray()})[0];
        return WhiteRegression.of(errors.regression(unit.withValues(values)), errors.design(), fit.errors());
    }

    private static Check of(
            List<WhiteRegression> fits, List<WhiteRegression> squares, ErrorModel errors, Subject subject, int term) {
        double[] scores = new double[fits.size()];
        double[] informations = new double[fits.size()];
        for (int i = 0; i < scores.length; i++) {
            double[] curve = squares.get(i).residuals();
            double weight = squares.get(i).hasResiduals() ? 1 / errors.variance(fits.get(i)) : 0;
            scores[i] = weight * Vectors.dot(curve, fits.get(i).residuals());
            informations[i] = weight * Vectors.dot(curve, curve);
        }
        double bend = Vectors.sum(scores) / Vectors.sum(informations);
        double statistic = Vectors.sum(scores) / Math.sqrt(Vectors.dot(scores, scores));
        double probability = Math.min(
                1,
                2
                        * Check.upper(Math.abs(statistic))
                        * Math.min(MOST_TERMS, errors.design().size()));
        List<OwnEstimate> own = Lists.map(fits, fit -> errors.estimate(fit, fit));
        double ranks = fits.stream().mapToInt(WhiteRegression::rank).sum();
        double before = OwnEstimate.scatter(own) - ranks;
        double after = OwnEstimate.scatter(Lists.of(
                        own.size(),
                        i -> new OwnEstimate(
                                own.get(i).slopes().plus(-bend, squares.get(i).own()),
                                own.get(i).precision(),
                                own.get(i).freedom())))
                - ranks;
        boolean differ = before > EqualSlopes.HARMFUL_EXCESS * ranks && !subject.claimsOneSlope();
        double explained = differ ? Math.max(0, Math.min(1, 1 - after / before)) : 0;
        String name = subject.slopes().get(term);
        boolean fails = probability < Check.LEVEL && explained > EXPLAINS;
        return Check.of(
                        NAME,
                        statistic,
                        probability,
                        explained,
                        fails
                                ? Text.format(
                                        "one relation that is curved in %s explains %.0f%% of the differences in slope",
                                        name, 100 * explained)
                                : "no curve explains differences in slope")
                .failsIf(
                        fails && subject.groups().wereSearched(),
                        Warning.Cause.CURVE,
                        "Add (" + name + ")^2 to --x.",
                        Verdict.Doubt.CURVED);
    }
}

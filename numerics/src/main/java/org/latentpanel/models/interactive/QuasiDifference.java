package org.latentpanel.models.interactive;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.Progress;
import org.latentpanel.data.Balance;
import org.latentpanel.data.Panel;
import org.latentpanel.exec.Totals;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.factors.QuasiLikelihood;

/**
 * The two-stage fit for serially correlated errors (Lu and Su, 2015, remark 10). The surplus factors of the largest
 * model soak up persistent errors and understate ρ, so it is estimated again from the selected model until it settles.
 *
 * @param panel the quasi-differenced one
 */
record QuasiDifference(double rho, Panel panel, InteractiveFit fit) {
    private static final int MOST_ROUNDS = 5;
    private static final double SETTLED = 0.01;

    private enum Sum {
        PRODUCTS,
        SQUARES
    }

    static QuasiDifference fit(Panel net, int most, InteractiveOptions options, Progress progress) {
        double rho = autocorrelation(
                net,
                InteractiveFit.likelihood(most, false, options)
                        .best(
                                net,
                                net.regressors().size(),
                                options.shared().iteration().seed(),
                                List.of()));
        for (int round = 1; ; round++) {
            Panel moved = apply(net, rho, options.shared().effects());
            InteractiveFit fit = InteractiveFit.of(moved, most, options, progress);
            double next = autocorrelation(
                    net,
                    InteractiveFit.likelihood(fit.factors(), false, options)
                            .at(net.units(), fit.estimate().usable()));
            if (round == MOST_ROUNDS || Math.abs(next - rho) < SETTLED) {
                return new QuasiDifference(rho, moved, fit);
            }
            rho = next;
        }
    }

    /** The AR(1) coefficient of a fit's residuals. */
    private static double autocorrelation(Panel net, QuasiLikelihood.Minimum fit) {
        Matrix coefficients = fit.coefficients();
        Projection factors = fit.factors().projection();
        Totals<Sum> totals = net.units().total((sums, series) -> {
            double[] errors = factors.residual(series.residuals(coefficients));
            double[] earlier = Arrays.copyOf(errors, errors.length - 1);
            sums.add(Sum.PRODUCTS, Vectors.dot(earlier, Arrays.copyOfRange(errors, 1, errors.length)));
            sums.add(Sum.SQUARES, Vectors.dot(earlier, earlier));
        });
        return totals.number(Sum.PRODUCTS) / (totals.number(Sum.SQUARES) + Double.MIN_NORMAL);
    }

    /** Each variable less ρ times its lag, without the first period. */
    private static Panel apply(Panel net, double rho, Effects effects) {
        Panel moved = net.map(series -> series.withValues(Arrays.stream(series.values())
                .map(values -> Vectors.residuals(values, new double[][] {series.lagged(values, 1)}, Matrix.vector(rho)))
                .toArray(double[][]::new)));
        return Balance.block(
                        moved,
                        Arrays.copyOfRange(net.periods(), 1, net.periods().length),
                        net.sample().units())
                .map(effects::removeUnitTerms);
    }
}

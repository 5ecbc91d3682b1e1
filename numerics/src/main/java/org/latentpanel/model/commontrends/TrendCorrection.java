package org.latentpanel.model.commontrends;

import java.util.Arrays;
import org.latentpanel.panel.Effects;
import org.latentpanel.longrun.Endogeneity;
import org.latentpanel.factor.FactorRegression;
import org.latentpanel.factor.Factors;
import org.latentpanel.longrun.LongRun;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.model.ModelOptions;
import org.latentpanel.linalg.Projection;
import org.latentpanel.panel.Series;
import org.latentpanel.linalg.Vectors;
/**
 * The bias corrections of Huang (2018), section 2.3.4, with all factors projected out.
 *
 * <p>With P the projection on the factors and effects, E[x'(I - P)u] is {@code T Δ_xu - κ Ω_xu}, where {@code κ = Σ_{s≤t}
 * P[t,s]}. The paper writes (T - κ) Δ_xu, which is the same only without serial correlation. The fully modified error
 * has no long-run covariance with Δx, so its term is T Δ⁺.
 */
record TrendCorrection(ModelOptions.BiasCorrection kind, Effects effects, LongRun longRun) implements FactorRegression.Correction {
    @Override
    public FactorRegression.Adjustment of(Series series, double[] residuals, Factors factors) {
        int length = series.length();
        int size = series.values().length - 1;
        double[][] changes = new double[size][length - 1];
        for (int j = 0; j < size; j++) {
            double[] x = series.values()[1 + j];
            Arrays.setAll(changes[j], t -> x[t + 1] - x[t]);
        }
        Endogeneity endogeneity = Endogeneity.of(Arrays.copyOfRange(residuals, 1, length), changes, Arrays.copyOfRange(series.periods(), 1, length), longRun);
        double[] outcome = new double[length];
        return switch (kind) {
            case NONE -> new FactorRegression.Adjustment(outcome, Matrix.zeros(size, 1), endogeneity.errors());
            case ANALYTIC ->
                new FactorRegression.Adjustment(outcome, endogeneity.serial().times(length).plus(-kappa(series, factors), endogeneity.cross()), endogeneity.errors());
            default -> {
                // The first period has no Δx, and is left as it is.
                System.arraycopy(Vectors.residuals(new double[length - 1], Effects.demeaned(changes), endogeneity.feedback().times(-1)), 0, outcome, 1, length - 1);
                yield new FactorRegression.Adjustment(effects.removeUnitTerms(series.withValues(new double[][] {outcome})).outcome(),
                        endogeneity.modifiedSerial().times(length), endogeneity.modifiedErrors());
            }
        };
    }

    /** For a unit vector b, Σ_{s≤t} b_t b_s is ((Σ b)² + 1)/2. */
    private double kappa(Series series, Factors factors) {
        return Arrays.stream(Projection.onto(Vectors.concat(effects.columns(series.periods()), factors.basis())).basis())
                .mapToDouble(direction -> (Math.pow(Vectors.sum(direction), 2) + 1) / 2)
                .sum();
    }
}

package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * Our own unit regression for the verdict on paths: {@code y_it - θ'z_it - α_1t = β_i'x_it + Σ_{k>1} w_ik (α_kt - α_1t)
 * + u_it}. Distinct types have w_i at the corners of the simplex, and a continuum of paths fills the room between them.
 */
final class PathEvidence {
    private PathEvidence() {}

    /** With one group the only difference left to ask about is how strongly a unit follows that group's path. */
    static UnitDesign of(PathRule rule, int grouped) {
        int groups = rule.paths().size();
        int directions = Math.max(1, groups - 1);
        Fn<Series, NetSeries> regression = series -> {
            double[][] x = series.variables(1, 1 + grouped);
            double[] first = rule.path(series, 0);
            double[] y = Vectors.residuals(
                    rule.residuals(series, 0).outcome(),
                    x,
                    rule.coefficients().get(0).times(-1));
            double[][] differences = new double[directions][];
            Arrays.setAll(
                    differences,
                    k -> groups == 1
                            ? first
                            : Vectors.residuals(rule.path(series, k + 1), new double[][] {first}, Matrix.vector(1)));
            return new NetSeries(
                    series.id(),
                    series.periods(),
                    y,
                    Vectors.concat(x, differences),
                    rule.effects().columns(series));
        };
        return UnitDesign.of(regression, grouped + directions, UnitDesign.Errors.AUTOREGRESSIVE);
    }
}

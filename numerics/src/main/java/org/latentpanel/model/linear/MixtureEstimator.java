package org.latentpanel.model.linear;

import java.util.ArrayList;
import java.util.List;
import org.latentpanel.classo.Refinement;
import org.latentpanel.inference.Estimates;
import org.latentpanel.inference.GroupEstimate;
import org.latentpanel.inference.GroupRegression;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.model.Findings;

/** The linear model's estimates under --refine mixture. */
final class MixtureEstimator {
    private MixtureEstimator() {}

    /** @param plain least squares on the most probable groups, for their sizes and fit */
    static Estimates estimates(Refinement refined, Estimates plain, Findings findings) {
        findings.fact("Estimator", "maximum likelihood for a mixture, started from the C-Lasso groups");
        findings.fact("Standard errors", "sandwich by unit, allowing for unknown membership");
        if (!refined.converged()) {
            findings.warn("The mixture was still moving at --max-iterations. Raise it, or try fewer groups.");
        }
        List<GroupEstimate> groups = new ArrayList<>();
        for (int k = 0; k < plain.groups().size(); k++) {
            GroupEstimate hard = plain.groups().get(k);
            Matrix soft = refined.coefficients().get(k);
            int size = soft.rows();
            groups.add(hard.with(
                    Matrix.of(
                            size,
                            1,
                            (j, unused) -> Double.isNaN(hard.coefficients().get(j)) ? Double.NaN : soft.get(j)),
                    refined.covariance()
                            .block(k * size, k * size, size, size)
                            .times(hard.units() < GroupRegression.LEAST_CLUSTERS ? Double.NaN : 1),
                    Math.max(1, hard.units() - 1)));
        }
        return new Estimates(groups, refined.covariance());
    }
}

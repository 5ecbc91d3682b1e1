package org.latentpanel.models.linear;

import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Refinement;
import org.latentpanel.grouping.Structure;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.within.WithinOutput;
import org.latentpanel.models.within.WithinRegression;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.statistics.errors.LaggedOutcome;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.JointDesign;

/** What the linear model says and saves. */
record LinearOutput(WithinRegression regression, WithinRegression.Result fit, Groups groups) implements Estimated {
    @Override
    public Estimates estimates() {
        return fit.estimates();
    }

    @Override
    public Description describe(Convergence convergence) {
        boolean corrected = groups.structure().filter(Structure::reportsCentres).isPresent();
        boolean biased =
                !corrected && LaggedOutcome.in(regression.estimator().panel()).isPresent();
        Description plain = WithinOutput.describe(
                regression,
                convergence,
                biased,
                " Pass --bias-correction jackknife, without --refine, or use --model gmm.");
        Optional<Refinement> refinement = groups.refinement();
        if (refinement.isEmpty()) {
            return plain;
        }
        return plain.fact("Estimator", "maximum likelihood for a mixture, started from the C-Lasso groups")
                .fact("Standard errors", "sandwich by unit, allowing for unknown membership")
                .warnIf(
                        !refinement.get().converged(),
                        "The mixture was still moving at --max-iterations. Raise it, or try fewer groups.");
    }

    @Override
    public Parameters parameters() {
        return WithinOutput.parameters(regression, fit.byGroup());
    }

    @Override
    public Optional<List<Matrix>> centres() {
        return regression.joint() && groups.count() > 1 && groups.wereSearched()
                ? Optional.of(
                        Lists.map(groups.centres(), centre -> JointDesign.stack(List.of(centre, regression.common()))))
                : Optional.empty();
    }
}

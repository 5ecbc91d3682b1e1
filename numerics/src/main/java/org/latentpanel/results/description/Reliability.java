package org.latentpanel.results.description;

import java.util.ArrayList;
import java.util.List;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.Overlap;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.Vcov;

/** Warnings on how far the estimates and their intervals can be trusted. */
final class Reliability {
    /** A bias of half a standard error takes a 95% interval down to 92%. */
    static final double HARMFUL_BIAS = 0.5;

    static final double HARMFUL_SHARE = 0.03;

    private Reliability() {}

    static List<String> ofGaps(
            int group, GroupEstimate estimate, List<Coefficient> rows, Vcov asked, boolean converged) {
        List<String> warnings = new ArrayList<>();
        if (estimate.vcov() != asked) {
            warnings.add(Text.format(
                    "Group %d has %s standard errors: the leave-one-unit-out jackknife needs %d units, and no"
                            + " coefficient that rests on a single one.",
                    group, estimate.vcov() == Vcov.HAC ? "HAC" : "classical", GroupRegression.LEAST_CLUSTERS));
        }
        if (estimate.idleUnits() > 0) {
            warnings.add(Text.format(
                    "Group %d has %s too short or degenerate for the estimator. They are classified, but add nothing to"
                            + " the estimate.",
                    group, Text.count(estimate.idleUnits(), "unit")));
        }
        for (Coefficient row : rows) {
            if (Double.isNaN(row.estimate())) {
                warnings.add(Text.format(
                        "In group %d, %s is left empty: it is constant or collinear there, or in a half of the sample"
                                + " that a correction uses.",
                        group, Text.quote(row.term())));
            }
        }
        if (converged && rows.stream().anyMatch(row -> Math.abs(row.estimate()) > 0 && Double.isNaN(row.stdError()))) {
            warnings.add("Group " + group + " is too small for standard errors, so they are left empty.");
        }
        return warnings;
    }

    /** The share of units in a wrong group, and the bias from taking the groups as given. */
    static Description ofOverlap(
            Overlap overlap, boolean refined, List<ReportedTerms> views, Estimates estimates, boolean refinable) {
        double worst = 0;
        for (int group = 0; group < overlap.bias().size(); group++) {
            Matrix bias = views.get(group).apply(overlap.bias().get(group));
            for (int j = 0; j < views.get(group).grouped(); j++) {
                double errors = Math.abs(bias.get(j))
                        / Math.sqrt(estimates.groups().get(group).covariance().get(j, j));
                worst = Double.isFinite(errors) ? Math.max(worst, errors) : worst;
            }
        }
        double wrong = overlap.misclassified();
        String share = share(wrong);
        return Description.NONE
                .fact("Misclassified", share + " of the units, by estimate")
                .warnIf(
                        !refined && (worst > HARMFUL_BIAS || wrong > HARMFUL_SHARE),
                        Warning.Cause.GROUPING,
                        Text.format(
                                "The intervals are too narrow: they take the groups as given, but %s of the units are"
                                        + " in a wrong one%s. %s",
                                share,
                                worst > 0
                                        ? Text.format(", which moves estimates by up to %.1f standard errors", worst)
                                        : "",
                                refinable
                                        ? "The default method, --refine auto, allows for that."
                                        : "Longer series or fewer groups would help."));
    }

    static String share(double wrong) {
        return wrong < 0.0005 ? "under 0.1%" : Text.format("about %.1f%%", 100 * wrong);
    }
}

package org.latentpanel.results.description;

import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Sample;
import org.latentpanel.grouping.Classification;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Structure;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Overview;
import org.latentpanel.results.Table;
import org.latentpanel.results.TextTable;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.Vcov;

/** Which procedure ran, and what the default method says of its estimates. */
public final class MethodFacts {
    private static final int SHORT_DYNAMIC = 10;

    private MethodFacts() {}

    /**
     * Which procedure ran.
     *
     * @param offered whether the model has the default method
     */
    public static Description procedure(Groups groups, boolean offered, Optional<String> lag) {
        if (groups.structure().isPresent()) {
            ErrorModel errors = groups.structure().get().errors();
            String persistence = Text.format(
                    "AR(%d) errors, typically %.2f",
                    errors.persistence().second() == 0 ? 1 : 2,
                    errors.persistence().typical());
            String whitening = errors.design().whitened()
                    ? "whitened (" + persistence + ") and weighed"
                    : errors.design().isAutoregressive()
                            ? "weighed (" + persistence + "), and not whitened"
                            : lag.map(term -> "weighed, and not whitened since " + term + " is a lag of the outcome")
                                    .orElse("weighed");
            double noise = groups.structure().get().diagnosis().halves().mostNoise();
            return Description.NONE.fact(
                    "Procedure",
                    "--refine auto: units " + whitening + "; C-Lasso groups refined by a mixture"
                            + (noise > 1
                                    ? Text.format(
                                            "; the units' variances enlarged up to %.1f times, as their halves show",
                                            noise)
                                    : ""));
        }
        Description published = Description.NONE.fact(
                "Procedure",
                groups.refinement().isPresent()
                        ? "the published one, then --refine mixture"
                        : groups.assessment().isPresent()
                                ? "the published one, with K and the verdict judged by a mixture"
                                : "the published one (--refine none)");
        int paper = groups.foundBy(Classification.class)
                .map(Classification::publishedChoice)
                .orElse(groups.count());
        if (paper != groups.count()) {
            published = published.fact("Other criteria", "--ic paper would choose K = " + paper);
        }
        List<Classification.Test> tests =
                groups.foundBy(Classification.class).map(Classification::tests).orElse(List.of());
        published = tests.isEmpty() ? published : published.and(sequence(tests));
        return groups.imposed() || groups.assessment().isPresent() || !groups.wereSearched() || groups.count() == 1
                ? published
                : published.fact(
                        Overview.VERDICT,
                        "none. This procedure also cuts a smooth spread of slopes into groups, so these may not"
                                + " be distinct types."
                                + (offered ? " The default method tells the two apart." : ""));
    }

    private static Description sequence(List<Classification.Test> tests) {
        return Description.NONE
                .fact(
                        "LM tests",
                        tests.stream()
                                .filter(test -> !Double.isNaN(test.adjusted()))
                                .map(test -> Text.format(
                                        "K = %d: %.2f, Holm's p %s",
                                        test.groups(), test.statistic(), TextTable.probability(test.adjusted())))
                                .collect(Collectors.joining("\n")))
                .with(new Table(
                        "lm_tests",
                        Column.of("K:integer statistic p_value holm_p_value"),
                        Lists.map(
                                tests,
                                test -> Line.of(test.groups(), test.statistic(), test.pValue(), test.adjusted()))));
    }

    public static Description of(Structure found, Sample sample, Estimates estimates, Optional<String> lag) {
        int groups = found.membership().order().length;
        double wrong = found.optimum().misclassified();
        Description all = Description.NONE
                .warnIf(
                        !found.optimum().converged(),
                        Warning.Cause.CONVERGENCE,
                        "The mixture was still moving at --max-iterations, so the standard errors are left empty. Raise"
                                + " it, or try fewer groups.")
                .warnIf(
                        found.hasManyStrays(),
                        Warning.Cause.GROUPING,
                        Text.format(
                                "%,d of the %,d units fit no group. They may be a group of their own: look at fits_none"
                                        + " in the table of units, and try a lower --min-group-size.",
                                found.optimum().strays(), sample.units()));
        if (groups > 1) {
            all = all.fact("Misclassified", Reliability.share(wrong) + " of the units, by estimate");
        }
        if (found.optimum().strays() > 0) {
            all = all.fact(
                    "Strays",
                    Text.count(found.optimum().strays(), "unit")
                            + " unlike any group; see fits_none in the table of units");
        }
        return found.reportsCentres()
                ? all.and(centres(found, sample, estimates, lag))
                : all.warnIf(
                        wrong > Reliability.HARMFUL_SHARE,
                        Warning.Cause.GROUPING,
                        "The intervals are too narrow: they take the groups as given, but " + Reliability.share(wrong)
                                + " of the units are in a wrong one. Longer series or fewer groups would help.");
    }

    /** The half-panel correction leaves about 2/T of the bias that it removes. */
    private static Description centres(Structure found, Sample sample, Estimates estimates, Optional<String> lag) {
        boolean halves =
                lag.isPresent() && found.errors().design().corrections().size() > 1;
        double left = 0;
        for (int k = 0; halves && k < estimates.groups().size(); k++) {
            Matrix shift = found.centres().shifts().get(k);
            for (int j = 0; j < shift.rows(); j++) {
                double errors = 2
                        * Math.abs(shift.get(j))
                        / sample.meanPeriods()
                        / Math.sqrt(estimates.groups().get(k).covariance().get(j, j));
                left = errors > left ? errors : left;
            }
        }
        String correction = halves
                ? ", with the half-panel correction"
                : found.withLeadsAndLags()
                        .map(errors -> errors.design().whitened()
                                ? ", with leads and lags in error-correction form"
                                : ", by dynamic OLS")
                        .orElse("");
        return Description.NONE
                .fact(
                        "Estimator",
                        (found.centres().meanGroup()
                                        ? "the unweighted mean of the units' "
                                                + (found.errors().design().whitened() ? "whitened " : "")
                                                + "slopes, since weights by precision would tilt it"
                                        : "the mixture's centres")
                                + correction)
                .fact(
                        "Standard errors",
                        "sandwich by " + (estimates.groups().get(0).vcov() == Vcov.CLUSTER_BY ? "cluster" : "unit")
                                + ", allowing for unknown membership")
                .warnIf(
                        halves && (left > Reliability.HARMFUL_BIAS || sample.meanPeriods() < SHORT_DYNAMIC),
                        Text.format(
                                "With a lag of the outcome and %.0f periods a unit, the bias that the"
                                        + " correction leaves is large beside the standard errors, so the"
                                        + " intervals may miss. Compare with --model gmm.",
                                sample.meanPeriods()));
    }

    /** One line if the published criteria would choose another K. */
    public static Description otherCriteria(Structure found) {
        int groups = found.membership().order().length;
        Structure.OtherChoices others = found.otherChoices().get();
        return others.paper() == groups && others.large() == groups
                ? Description.NONE
                : Description.NONE.fact(
                        "Other criteria",
                        Text.format(
                                "--ic paper would choose K = %d, and --refine none K = %d%s",
                                others.paper(), others.large(), others.quick() ? ", judging by a quick search" : ""));
    }
}

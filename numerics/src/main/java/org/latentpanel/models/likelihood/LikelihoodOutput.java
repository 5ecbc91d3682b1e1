package org.latentpanel.models.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Member;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Iterators;
import org.latentpanel.grouping.DirectSearch;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.Estimated;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.description.Convergence;
import org.latentpanel.results.description.Description;
import org.latentpanel.results.description.GroupTables;
import org.latentpanel.results.prediction.Parameters;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.JointDesign;
import org.latentpanel.statistics.inference.Vcov;

/** What the probit, logit and Poisson models say and save. */
record LikelihoodOutput(LikelihoodModel model, Groups groups, LikelihoodEstimator.Result fit)
        implements Estimated.GivenGroup {
    private static final String ASSIGNING = "assigning";
    private static final String POOLED = "pooled";
    private static final String DISPERSION = "dispersion";

    /** The correction leaves about this over T of the bias that it removes. */
    private static final double LEFT = 3;

    private static final double HARMFUL_BIAS = 0.5;

    /** An index this far below the unit's highest is on its way to minus infinity. */
    private static final double VANISHED = 15;

    private static final String CONDITIONAL = "conditional";

    @Override
    public Estimates estimates() {
        return fit.estimates();
    }

    @Override
    public Fn<Member, Matrix> ownEstimates() {
        Likelihood form = model.estimator().form();
        List<Matrix> coefficients = estimates().usable();
        Matrix pooled = model.dispersion().pooled();
        return member -> {
            Matrix start = coefficients.get(member.group()).times(1);
            start.place(0, 0, pooled.block(0, 0, form.grouped(), 1));
            Maximum own = Maximum.own(form, member.series(), start);
            Matrix information =
                    form.at(member.series(), start).expand(true).hessian().block(0, 0, form.grouped(), form.grouped());
            return Cholesky.of(information)
                    .maskUnidentified(own.coefficients().get(0).times(own.exists() ? 1 : Double.NaN));
        };
    }

    @Override
    public UnitDesign checkedDesign() {
        Likelihood form = model.estimator().form();
        List<Matrix> coefficients = fit.maximum().coefficients();
        return UnitDesign.of(
                series -> form.working(series, coefficients.get(series.knownGroup())),
                form.grouped(),
                UnitDesign.Errors.WHITE);
    }

    @Override
    public boolean hasPeriodTerms() {
        return model.options().hasPeriodDummies();
    }

    @Override
    public List<Verdict.Doubt> doubts() {
        boolean untested = groups.assessment()
                .filter(found ->
                        Double.isNaN(found.diagnosis().halves().repeats().statistic()))
                .isPresent();
        return Verdict.Doubt.raised(Map.of(
                Verdict.Doubt.TOO_SHORT,
                model.isShort(),
                Verdict.Doubt.UNTESTED,
                untested && model.estimator().form().family().isBinary()));
    }

    @Override
    public Description describe(Convergence convergence) {
        LikelihoodEstimator estimator = model.estimator();
        SharedOptions shared = model.options().shared();
        boolean binary = estimator.form().family().isBinary();
        String correction =
                switch (estimator.correction()) {
                    case ANALYTIC ->
                        " with the analytic bias correction"
                                + (estimator.lags() > 0 ? ", over " + Text.count(estimator.lags(), "lag") : "");
                    case ADJUSTED ->
                        " with the score adjusted for its bias"
                                + (estimator.lags() > 0 ? ", over " + Text.count(estimator.lags(), "lag") : "");
                    case CONDITIONAL -> ", given each unit's number of ones";
                    case JACKKNIFE -> " with the half-panel jackknife";
                    default -> "";
                };
        Description all = Description.NONE
                .fact(
                        "Procedure",
                        groups.wereSearched()
                                ? "penalised profile likelihood; units assigned by their exact likelihood"
                                : "the groups are given")
                .fact("Estimator", "post-Lasso " + (binary ? "" : "quasi-") + "maximum likelihood" + correction)
                .fact(
                        "Log likelihood",
                        TextTable.fixed(fit.maximum().logLikelihood() - (binary ? 0 : logFactorials()), 6)
                                + (correction.isEmpty() || estimator.correction() == BiasCorrection.ADJUSTED
                                        ? ""
                                        : estimator.form().conditional() ? ", conditional" : " before the correction"));
        boolean separated = Double.isNaN(model.separating().norm());
        return all.and(separated ? separatedRows() : Description.NONE)
                .warnIf(
                        !fit.maximum().exists() && !separated,
                        "In some group a regressor predicts outcomes without error, so the likelihood has no"
                                + " maximum. Such coefficients are left empty, and no bias is corrected. Ask"
                                + " for fewer groups, or move the term to --common.")
                .warnIf(
                        correction.isEmpty() && estimator.form().absorbs() && (binary || estimator.lags() > 0),
                        "Unit effects bias these estimates by the order of 1/T. Leave out --bias-correction to"
                                + " correct that.")
                .warnIf(
                        leftBias() > HARMFUL_BIAS,
                        Text.format(
                                "With %.0f periods a unit, the bias that the correction leaves is large beside"
                                        + " the standard errors, so the intervals may miss. Compare %s.",
                                model.panel().sample().meanPeriods(),
                                estimator.correction() != BiasCorrection.ADJUSTED
                                        ? "--bias-correction analytic with jackknife"
                                        : estimator.lags() > 0 || shared.weighted()
                                                ? "--bias-correction jackknife"
                                                : "--model logit, which has no such bias"))
                .warnIf(
                        !binary && shared.vcov() == Vcov.CLASSICAL,
                        "Classical standard errors hold only if the variance equals the mean. Leave out --vcov.")
                .and(PartialEffects.of(estimator, model.panel())
                        .describe(
                                groups,
                                estimates(),
                                model.terms().terms(),
                                model.panel().sample(),
                                shared.level()));
    }

    /**
     * Their fitted mean has run to zero, which is the same as leaving them out (Correia, Guimarães and Zylkin, 2020).
     */
    private Description separatedRows() {
        Likelihood form = model.estimator().form();
        List<Matrix> coefficients = fit.maximum().coefficients();
        long rows = groups.members()
                .map(member -> {
                    double[] index = form.at(member.series(), coefficients.get(member.group()))
                            .index();
                    double vanishing = StatUtils.max(index) - VANISHED;
                    return IntStream.range(0, index.length)
                            .filter(t -> member.series().outcome()[t] == 0 && index[t] < vanishing)
                            .count();
                })
                .reduce(counts -> Iterators.toList(counts).stream().reduce(0L, Long::sum), Long::sum);
        String terms = IntStream.range(0, form.size())
                .filter(j -> Double.isNaN(model.separating().get(j)))
                .mapToObj(j -> Text.quote(model.panel().regressors().get(j)))
                .collect(Collectors.joining(" and "));
        return Description.NONE
                .fact(
                        GroupTables.SEPARATED,
                        Text.count(rows, "row") + " dropped from the likelihood, whose zero counts " + terms
                                + " predicts without error")
                .warnIf(
                        true,
                        Warning.Cause.INPUT,
                        "The coefficient of " + terms
                                + " is infinite, so it is left empty. The others hold without the separated rows.");
    }

    private double logFactorials() {
        return model.panel()
                .units()
                .map(series -> Vectors.dot(
                        Weights.orOnes(series),
                        Arrays.stream(series.outcome())
                                .map(y -> Gamma.logGamma(y + 1))
                                .toArray()))
                .reduce(sums -> Iterators.toList(sums).stream().reduce(0.0, Double::sum), Double::sum);
    }

    /** In standard errors. */
    private double leftBias() {
        return IntStream.range(0, groups.count())
                        .mapToDouble(k -> {
                            GroupEstimate own = estimates().groups().get(k);
                            Matrix shift = own.coefficients().minus(fit.plain().get(k));
                            return IntStream.range(0, shift.rows())
                                    .mapToDouble(j -> Math.abs(shift.get(j))
                                            / Math.sqrt(own.covariance().get(j, j)))
                                    .filter(Double::isFinite)
                                    .max()
                                    .orElse(0);
                        })
                        .max()
                        .orElseThrow()
                * LEFT
                / model.panel().sample().meanPeriods();
    }

    @Override
    public Parameters parameters() {
        return Parameters.NONE
                .with(
                        ASSIGNING,
                        JointDesign.stack(groups.foundBy(DirectSearch.class)
                                .map(DirectSearch::assigning)
                                .orElse(estimates().usable())))
                .with(CONDITIONAL, Matrix.vector(model.estimator().form().conditional() ? 1 : 0))
                .with(POOLED, model.dispersion().pooled())
                .with(
                        DISPERSION,
                        Matrix.vector(
                                model.dispersion().typical(), model.dispersion().excess()));
    }

    /** The fitted value is the probability or the expected count. If the outcome never varies, that is the outcome. */
    static Predictor predictor(SavedState state, Likelihood asked) {
        Likelihood form =
                state.matrices().getOrDefault(CONDITIONAL, Matrix.vector(0)).get(0) > 0 ? asked : asked.profiled();
        Matrix scale = state.matrix(DISPERSION);
        var dispersion = new Dispersion(form, state.matrix(POOLED), scale.get(0), scale.rows() > 1 ? scale.get(1) : 0);
        List<Matrix> assigning = JointDesign.split(state.matrix(ASSIGNING), state.numbers().length);
        return new Predictor(
                (series, saved) -> form.assign(dispersion.apply(checked(series, form)), assigning),
                (series, group, coefficients) -> {
                    double[] residuals = new double[series.length()];
                    if (form.varies(checked(series, form))) {
                        double[] index = form.at(series, coefficients).index();
                        Arrays.setAll(
                                residuals,
                                t -> series.outcome()[t] - form.family().mean(index[t]));
                    }
                    return series.withValues(new double[][] {residuals});
                });
    }

    static double typicalDispersion(SavedState state) {
        return state.matrix(DISPERSION).get(0);
    }

    private static Series checked(Series series, Likelihood form) {
        if (!Arrays.stream(series.outcome()).allMatch(form.family()::admits)) {
            throw new InputException("Unit " + Text.quote(series.name()) + " has an outcome that is "
                    + (form.family().isBinary() ? "neither 0 nor 1" : "negative")
                    + ". Correct it, or name its code with --missing.");
        }
        return series;
    }
}

package org.latentpanel.models.gmm;

import java.util.List;
import java.util.Set;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Term;
import org.latentpanel.models.Model;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.Procedure;
import org.latentpanel.models.SearchOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link GmmModel}.
 *
 * @param variables the differences of the outcome and the regressors, then the instruments
 * @param terms the regressors' names, in levels
 */
public record GmmOptions(SharedOptions shared, List<Term> variables, List<String> terms, Instrumented.Weights weights)
        implements Specification {
    private static final Option<String> INSTRUMENTS = Option.text(
            "instruments",
            "TERM,...",
            "All instruments for the differenced equation, used as written, such as lag(y,2),diff(x2).");
    private static final Option<Instrumented.Weights> WEIGHTS = Option.choice(
            "weights",
            Instrumented.Weights.class,
            "two-step",
            "Weights of the moments: two-step, one-step, tsls or identity.");

    public static final Model MODEL = new Model(
            "gmm",
            ModelOptions.regression(List.of(INSTRUMENTS, WEIGHTS)),
            SearchOptions.STATIONARY_DEFAULTS,
            GmmOptions::parse);

    private static GmmOptions parse(Settings settings, Columns columns) {
        List<Term> regressors = ModelOptions.required(settings, ModelOptions.X, columns);
        List<Term> changes = Lists.map(ModelOptions.outcomeAnd(settings, columns, regressors), Term.Diff::new);
        List<Term> instruments = ModelOptions.distinct(ModelOptions.required(settings, INSTRUMENTS, columns));
        if (instruments.size() < regressors.size()) {
            throw new InputException(Text.format(
                    "Too few instruments: --instruments has %d for %s. List them all, with diff(x) for each exogenous"
                            + " regressor x.",
                    instruments.size(), Text.count(regressors.size(), "regressor")));
        }
        settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.UNIT, Effects.TWOWAY));
        settings.oneOf(
                ModelOptions.VCOV, List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.HAC, Vcov.PAPER, Vcov.DRISCOLL_KRAAY));
        var shared = SharedOptions.parse(settings, BiasCorrection.NONE, BiasCorrection.ANALYTIC);
        if (shared.correction() == BiasCorrection.ANALYTIC && settings.isGiven(ModelOptions.KNOWN_GROUPS)) {
            settings.refuse(
                    List.of(ModelOptions.BIAS_CORRECTION),
                    "with --known-groups, since it corrects the C-Lasso estimates");
        }
        return new GmmOptions(
                shared,
                Lists.concat(changes, instruments),
                Lists.map(regressors, Term::toString),
                settings.get(WEIGHTS));
    }

    List<String> instruments() {
        return Lists.map(variables.subList(1 + terms.size(), variables.size()), Term::toString);
    }

    @Override
    public int leastPeriods() {
        return 1;
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.ROW_WEIGHTS);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return GmmModel.of(panel, this);
    }

    @Override
    public Predictor predictor(SavedState state) {
        return GmmOutput.predictor(state, weights);
    }
}

package org.latentpanel.models.ecm;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.latentpanel.InputException;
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
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Vcov;

/**
 * The options of {@link EcmModel}.
 *
 * @param weighted whether units are weighed by their information
 */
public record EcmOptions(
        SharedOptions shared, List<Term> variables, Optional<Integer> rank, Optional<Integer> lags, boolean weighted)
        implements Specification.Refinable {
    private enum Weighting {
        INFORMATION,
        EQUAL
    }

    private static final int MOST_VARIABLES = 25;
    private static final Option<String> VARIABLES = Option.text(
            "variables", "TERM,...", "The I(1) variables. The relations are normalised on the first --rank of them.");
    private static final Option<Integer> RANK = Option.whole(
            "rank",
            "",
            0,
            Integer.MAX_VALUE,
            "The number of cointegrating relations. Default: from the units' trace tests.");

    private static final Option<Weighting> WEIGHTING = Option.choice(
            "weighting",
            Weighting.class,
            "information",
            "Weigh units by their information, or as in the paper: equal.");

    public static final Model MODEL = new Model(
            "ecm",
            ModelOptions.grouped(
                    VARIABLES,
                    RANK,
                    ModelOptions.LAGS,
                    SearchOptions.MEMBERSHIP_BY,
                    WEIGHTING,
                    ModelOptions.VCOV,
                    ModelOptions.BIAS_CORRECTION,
                    ModelOptions.LEADS_LAGS,
                    ModelOptions.KERNEL,
                    ModelOptions.BANDWIDTH,
                    ModelOptions.FACTORS,
                    ModelOptions.MAX_FACTORS,
                    ModelOptions.BALANCE),
            SearchOptions.nonstationaryDefaults(8),
            EcmOptions::parse);

    private static EcmOptions parse(Settings settings, Columns columns) {
        List<Term> variables = ModelOptions.distinct(ModelOptions.required(settings, VARIABLES, columns));
        if (variables.size() < 2 || variables.size() > MOST_VARIABLES) {
            throw new InputException("--variables takes from 2 to " + MOST_VARIABLES + " terms, such as bid,ask.");
        }
        int rank = settings.find(RANK).orElse(1);
        if (rank < 1 || rank >= variables.size()) {
            throw new InputException(Text.format(
                    "--rank must be from 1 to %d with %d variables. For rank 0 fit --model linear to their differences,"
                            + " and for full rank to their levels.",
                    variables.size() - 1, variables.size()));
        }

        // Scaling each unit on its own would change the relations and the prices.
        settings.oneOf(ModelOptions.STANDARDIZE, List.of(Standardization.POOLED, Standardization.NONE));
        settings.oneOf(ModelOptions.EFFECTS, List.of(Effects.NONE, Effects.UNIT));
        settings.oneOf(ModelOptions.VCOV, List.of(Vcov.CLUSTER, Vcov.CLASSICAL, Vcov.ROBUST, Vcov.HAC, Vcov.PAPER));
        settings.refuse(List.of(ModelOptions.WEIGHT_BY), "in --model ecm, which weighs units by their information");
        var shared = SharedOptions.parse(settings, BiasCorrection.DOLS, BiasCorrection.NONE);
        if (shared.correction() == BiasCorrection.NONE) {
            settings.refuse(List.of(ModelOptions.LEADS_LAGS), "without DOLS");
        }
        boolean weighted = settings.get(WEIGHTING) == Weighting.INFORMATION;
        return new EcmOptions(shared, variables, settings.find(RANK), settings.find(ModelOptions.LAGS), weighted);
    }

    @Override
    public int leastPeriods() {
        return 3 * lags.orElse(1) + 3 + shared.effects().unitTerms();
    }

    @Override
    public Set<Feature> features() {
        return Set.of(Feature.OWN_SLOPES);
    }

    @Override
    public Procedure on(Panel panel, Progress progress) {
        return EcmModel.of(panel, this);
    }

    @Override
    public Predictor predictor(SavedState state) {
        Gls gls = EcmOutput.gls(state, this);
        return Predictor.ofLeastSquares(gls::loss, (series, group) -> gls.relation(series));
    }

    @Override
    public UnitDesign design(SavedState state) {
        return EcmOutput.gls(state, this).design(variables.size());
    }

    /** The model allows for factors. */
    @Override
    public String dependenceAdvice() {
        return "";
    }
}

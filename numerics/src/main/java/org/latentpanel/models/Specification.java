package org.latentpanel.models;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Search;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * A model's options, parsed. Most models are also {@link Refinable}, and some are {@link ByLikelihood}, {@link
 * Forecasting} or have a {@link LagChoice}.
 */
public interface Specification {
    /** What holds of some models, and changes how a fit is run or judged. */
    enum Feature {
        /** It needs a balanced panel. */
        BALANCED,
        /** A weight may differ between a unit's rows. Otherwise lags or factors would mix rows of unlike weights. */
        ROW_WEIGHTS,
        /** It works on a few numbers for each unit. Otherwise it iterates on the rows, so that they are cached. */
        FEW_PASSES,
        /** A unit's own least squares estimates the reported slopes, so that they can be averaged and checked. */
        OWN_SLOPES,
        /** Groups differ in curves or paths over time, and so in more than the table of coefficients shows. */
        PATHS
    }

    SharedOptions shared();

    /** The terms that a row needs in order to be used, the outcome first. */
    List<Term> variables();

    Set<Feature> features();

    /** Takes the model's preliminary steps on a standardised panel. */
    Procedure on(Panel panel, Progress progress);

    Predictor predictor(SavedState state);

    /** The fewest complete rows with which a unit contributes. */
    default int leastPeriods() {
        return shared().effects().unitTerms() + 1;
    }

    /** What to do about residuals that are serially correlated, where the model cannot whiten them. */
    default String persistenceAdvice() {
        return "A lag of the outcome is then no valid regressor or instrument, and the estimates are biased."
                + " Add further lags to the model, or use later ones as instruments.";
    }

    /** What to do about errors that move together across units; empty if they do no harm. */
    default String dependenceAdvice() {
        return "Remove the shared part from the data first, or use a model with factors.";
    }

    /** The values, by name, of options that others have settled. */
    default Map<String, String> implied() {
        return Map.of();
    }

    default boolean has(Feature feature) {
        return features().contains(feature);
    }

    /** Whether --refine is auto, and nothing selects the published procedure. */
    default boolean isAutomatic() {
        return shared().search().refine() == Search.Refine.AUTO;
    }

    /** Whether the default method finds the groups in this fit. */
    default boolean refines() {
        return this instanceof Refinable && isAutomatic();
    }

    /** The default method finds its groups. Other models find their own, and the method only judges them. */
    interface Refinable extends Specification {
        /** The {@link Procedure#design} of a saved fit. */
        UnitDesign design(SavedState state);
    }

    /** Its outcome is binary or a count. It reads the weights itself, since scaling the values would not apply them. */
    interface ByLikelihood extends Specification {
        /** Whether a unit's complete rows say anything of the coefficients. */
        Fn<Series, Boolean> informative();

        /** A count's cells are screened on a logarithmic scale. */
        boolean countsOutcome();
    }
}

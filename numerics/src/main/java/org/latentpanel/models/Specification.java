package org.latentpanel.models;

import java.util.List;
import java.util.Map;
import org.latentpanel.Progress;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Search;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Predictor;
import org.latentpanel.statistics.errors.UnitDesign;

/** A model's options, parsed. */
public interface Specification {
    SharedOptions shared();

    /** The terms that a row needs in order to be used, the outcome first. */
    List<Term> variables();

    /** The fewest complete rows with which a unit contributes. */
    default int leastPeriods() {
        return shared().effects().unitTerms() + 1;
    }

    /** Whether a unit's complete rows say anything of the coefficients. */
    default Fn<Series, Boolean> informative() {
        return series -> true;
    }

    /** Whether weights can be applied by scaling the values. Otherwise the model reads them itself. */
    default boolean isLeastSquares() {
        return true;
    }

    /** What to do about residuals that are serially correlated, where the model cannot whiten them. */
    default String persistenceAdvice() {
        return "A lag of the outcome is then no valid regressor or instrument, and the estimates are biased."
                + " Add further lags to the model, or use later ones as instruments.";
    }

    default boolean needsBalance() {
        return false;
    }

    /**
     * Whether the default method finds the groups. Otherwise the model's own search does, and the method judges them.
     */
    default boolean gainsFromMixture() {
        return false;
    }

    /** Whether a unit's own least squares estimates the reported slopes, so that they can be averaged and checked. */
    default boolean comparesSlopes() {
        return gainsFromMixture();
    }

    /** False where groups can differ in more than the table of coefficients shows, as curves and paths do. */
    default boolean reportsAllDifferences() {
        return true;
    }

    /** Whether --refine is auto, and nothing selects the published procedure. */
    default boolean isAutomatic() {
        return shared().search().refine() == Search.Refine.AUTO;
    }

    /**
     * Whether the fit passes over the rows again and again, so that they are cached. Otherwise it works on a few
     * numbers for each unit.
     */
    default boolean iteratesOnRows() {
        return true;
    }

    /** Whether the outcome's cells are screened on a logarithmic scale. */
    default boolean countsOutcome() {
        return false;
    }

    /**
     * Whether a unit's weight may differ between its rows. Otherwise lags or factors would mix rows of unlike weights.
     */
    default boolean weighsRows() {
        return false;
    }

    /** Whether the default method finds the groups in this fit. */
    default boolean refines() {
        return gainsFromMixture() && isAutomatic();
    }

    /** What to do about errors that move together across units; empty if they do no harm. */
    default String dependenceAdvice() {
        return "Remove the shared part from the data first, or use a model with factors.";
    }

    /** The values, by name, of options that others have settled. */
    default Map<String, String> implied() {
        return Map.of();
    }

    /** Takes the model's preliminary steps on a standardised panel. */
    Procedure on(Panel panel, Progress progress);

    Predictor predictor(SavedState state);

    /** The {@link Procedure#design} of a saved fit by the default method. */
    default UnitDesign design(SavedState state) {
        throw new IllegalStateException("This model has no default method");
    }
}

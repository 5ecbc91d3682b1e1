package org.latentpanel.model;

import java.util.List;
import java.util.Map;
import org.latentpanel.Progress;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Columns;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Term;
import org.latentpanel.result.Fit;
import org.latentpanel.result.SavedState;

/** An estimator. It works on {@link Units} and knows nothing of the engine or of files. */
public interface Model {
    /** The value of --model. */
    String name();

    /** The options that it reads; any other is refused. */
    List<Option<?>> options();

    /** Its defaults for options that models share. */
    Map<Option<?>, String> defaults();

    /** The terms that a row needs in order to be used, the outcome first. */
    List<Term> variables(Settings settings, Columns columns);

    /** The fewest complete rows with which a unit contributes. */
    default int leastPeriods(Settings settings) {
        return settings.get(ModelOptions.EFFECTS).unitTerms() + 1;
    }

    Fit fit(Panel panel, Settings settings, Progress progress);

    /** @param settings and {@code state}, of the fit */
    Predictor predictor(Settings settings, SavedState state);
}

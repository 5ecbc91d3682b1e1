package org.latentpanel.results.prediction;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Matrix;

/**
 * A fitted model as it forecasts one unit. The unit's history gives an {@link Outlook}, which {@link ForecastPath}
 * takes through the rows that have no outcome.
 */
public interface Forecaster extends Serializable {
    /** Whose slopes a forecast uses. The last two are for comparison, and ignore the errors' persistence. */
    enum Slopes {
        GROUPS,
        POOLED,
        OWN
    }

    /** @param history the unit's complete rows, which may be none; empty if nothing can be said */
    Optional<Outlook> outlook(Series history, Slopes slopes);

    /** What a sample of the fit's units says of units in general, as matrices for {@link Population} to open. */
    Map<String, Matrix> learn(List<Series> sample);
}

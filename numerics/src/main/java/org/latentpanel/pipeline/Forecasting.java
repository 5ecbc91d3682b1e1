package org.latentpanel.pipeline;

import org.latentpanel.forecast.Forecaster;
import org.latentpanel.panel.Sample;
import org.latentpanel.result.SavedState;

/** A {@link Specification} of a model that forecasts. */
public interface Forecasting {
    /** @param sample that of the fit */
    Forecaster forecaster(SavedState state, Sample sample);
}

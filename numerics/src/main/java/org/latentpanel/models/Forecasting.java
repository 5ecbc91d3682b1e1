package org.latentpanel.models;

import org.latentpanel.data.Sample;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.prediction.Forecaster;

/** A {@link Specification} of a model that forecasts. */
public interface Forecasting {
    /** @param sample that of the fit */
    Forecaster forecaster(SavedState state, Sample sample);
}

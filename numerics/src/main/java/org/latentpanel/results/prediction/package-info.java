/** Internal. Fitted values and forecasts from a saved result. Read {@code Predictor} and {@code Forecaster} first. */
package org.latentpanel.results.prediction;

/** Forecasts of the rows that have no outcome. Read {@link org.latentpanel.forecast.Forecaster} first. */
package org.latentpanel.forecast;

/** Internal. Least squares net of effects, which two models share. Read {@code WithinRegression} first. */
package org.latentpanel.models.within;

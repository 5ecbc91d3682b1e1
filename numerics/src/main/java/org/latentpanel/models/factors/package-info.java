/** Internal. Groups beside common factors, which three models share. Read {@code BesideFactors} first. */
package org.latentpanel.models.factors;

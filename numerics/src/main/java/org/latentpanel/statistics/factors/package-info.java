/** Internal. Principal components, and regressions beside them. Read {@code FactorRegression} first. */
package org.latentpanel.statistics.factors;

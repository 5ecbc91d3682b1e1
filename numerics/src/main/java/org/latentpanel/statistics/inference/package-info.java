/** Internal. Pooled estimates, covariances and tests. Read {@code GroupRegression} first. */
package org.latentpanel.statistics.inference;

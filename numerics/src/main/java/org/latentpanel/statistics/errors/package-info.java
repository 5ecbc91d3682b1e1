/** Internal. The units' errors: persistence, variances and whitening. Read {@code ErrorModel} first. */
package org.latentpanel.statistics.errors;

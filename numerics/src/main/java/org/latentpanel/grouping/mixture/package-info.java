/** Internal. The default method's mixture, and the verdict. Read {@code SlopeMixture} and {@code Verdict} first. */
package org.latentpanel.grouping.mixture;

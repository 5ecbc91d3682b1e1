/** Internal. Small dense matrices and distributions. Read {@code Matrix} and {@code Cholesky} first. */
package org.latentpanel.linalg;

/** Internal. Runs steps 1 to 5 for any model. Read {@code Estimation} and then {@code Pipeline}. */
package org.latentpanel.fitting;

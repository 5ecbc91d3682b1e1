/** Internal. Step 5: a result as values, tables and text. Read {@code FitResult} first. */
package org.latentpanel.results;

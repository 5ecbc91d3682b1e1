/** Internal. From estimates to the rows and words of a result. Read {@code GroupTables} first. */
package org.latentpanel.results.description;

/** Internal. Tables of rows in any format, and their wide and long forms. Read {@code Source} first. */
package org.latentpanel.data.source;

/** Internal. The language of variables and filters. Read {@code Term} first. */
package org.latentpanel.data.term;

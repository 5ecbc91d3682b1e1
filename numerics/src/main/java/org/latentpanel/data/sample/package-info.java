/** Internal. Gathers rows by unit, counts what is left out, and finds gross cells. Read {@code FirstPass} first. */
package org.latentpanel.data.sample;

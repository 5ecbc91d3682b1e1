/** Internal. Periods as people write them, and their places on a line. Read {@code Calendar} first. */
package org.latentpanel.data.calendar;

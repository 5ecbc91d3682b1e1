/** Internal. The tests that come with every fit, and the doubts that they raise. Read {@code Checks} first. */
package org.latentpanel.fitting.checks;

package org.latentpanel.report;

/** Internal. The HTML report. */

package org.latentpanel.report;

/** Internal. The HTML report. Read {@code Report} first. */

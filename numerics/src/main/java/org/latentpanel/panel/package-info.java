package org.latentpanel.panel;

/** Internal. From rows to one series a unit; terms, periods and effects. */

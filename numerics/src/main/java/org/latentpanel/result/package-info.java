package org.latentpanel.result;

/** Internal. Results, and their tables and text. */

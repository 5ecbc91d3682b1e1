package org.latentpanel.read;

/** Internal. Readers of files. */

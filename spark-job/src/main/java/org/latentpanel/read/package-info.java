package org.latentpanel.read;

/** Internal. Readers of files. Read {@code Input} first. */

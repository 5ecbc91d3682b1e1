package org.latentpanel.write;

/** Internal. Output files, which appear whole or not at all. Read {@code ResultFolder} first. */

package org.latentpanel.storage;

/** Internal. Local and Hadoop file systems. Read {@code Storage} first. */

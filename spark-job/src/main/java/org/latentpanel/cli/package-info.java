package org.latentpanel.cli;

/** Internal. The command line. Its commands and flags are public; its classes are not. Read {@code Main} first. */

package org.latentpanel;

/** The root package. {@link org.latentpanel.InputException} is public API; the rest is internal. */

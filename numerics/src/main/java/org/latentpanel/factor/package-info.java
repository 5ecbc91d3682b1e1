package org.latentpanel.factor;

/** Internal. Principal components, and regressions beside common factors. */

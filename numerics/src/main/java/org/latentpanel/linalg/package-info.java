package org.latentpanel.linalg;

/** Internal. Small dense matrices. */

package org.latentpanel.fit;

/** Internal. From a table and options to a result, for any model. */

package org.latentpanel.model;

/** Internal. What the models share. Each has a package below this one. */

package org.latentpanel.option;

/** Internal. Options, declared once for every interface. */

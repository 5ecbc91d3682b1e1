package org.latentpanel.api;

/** The public API, which later releases keep. Start from {@link org.latentpanel.api.LatentPanel}. */

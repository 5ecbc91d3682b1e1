package org.latentpanel.classo;

/** Internal. The one solver: starts, substeps, assignment, and the choice of K and λ. */

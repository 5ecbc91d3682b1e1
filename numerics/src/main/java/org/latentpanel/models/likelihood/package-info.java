/** Internal. The probit, logit and Poisson models. Read {@code LikelihoodModel} first. */
package org.latentpanel.models.likelihood;

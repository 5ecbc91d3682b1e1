/** Internal. The gmm model. Read {@code GmmModel} first. */
package org.latentpanel.models.gmm;

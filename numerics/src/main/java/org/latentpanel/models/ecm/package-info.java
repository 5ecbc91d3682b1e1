/** Internal. The ecm model. Read {@code EcmModel} first. */
package org.latentpanel.models.ecm;

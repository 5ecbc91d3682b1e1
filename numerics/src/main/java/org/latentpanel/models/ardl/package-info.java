/** Internal. The ardl model. Read {@code ArdlModel} first. */
package org.latentpanel.models.ardl;

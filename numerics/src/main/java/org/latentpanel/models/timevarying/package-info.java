/** Internal. The time-varying model. Read {@code TimeVaryingModel} first. */
package org.latentpanel.models.timevarying;

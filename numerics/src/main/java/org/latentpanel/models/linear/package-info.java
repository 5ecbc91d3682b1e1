/** Internal. The linear model. Read {@code LinearModel} first. */
package org.latentpanel.models.linear;

/** Internal. The cointegrated model. Read {@code CointegratedModel} first. */
package org.latentpanel.models.cointegrated;

/** Internal. The interactive model. Read {@code InteractiveModel} first. */
package org.latentpanel.models.interactive;

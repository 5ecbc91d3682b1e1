/** Internal. The grouped-effects model. Read {@code GroupedEffectsModel} first. */
package org.latentpanel.models.groupedeffects;

/** Internal. The common-trends model. Read {@code CommonTrendsModel} first. */
package org.latentpanel.models.commontrends;

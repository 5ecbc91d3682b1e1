/** Internal. The one way in which the command line and the API run a fit. Read {@code FitJob} first. */
package org.latentpanel.job;

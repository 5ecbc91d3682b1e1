/**
 * Internal. Options, each declared once for the flags, the job file, the API and the help. Read {@code Option} first.
 */
package org.latentpanel.option;

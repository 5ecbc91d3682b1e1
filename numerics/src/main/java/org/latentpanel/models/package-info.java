/** Internal. Step 4: a package for each model, and what a model must supply. Read {@code Procedure} first. */
package org.latentpanel.models;

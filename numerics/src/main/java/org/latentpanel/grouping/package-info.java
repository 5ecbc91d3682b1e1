/** Internal. Step 3: chooses K and finds each unit's group. Read {@code StructureSearch}, the default method, first. */
package org.latentpanel.grouping;

/** Internal. The published C-Lasso: its starts, its solver, and --refine mixture. Read {@code Solver} first. */
package org.latentpanel.grouping.classo;

package org.latentpanel.spark;

/** Internal. The Spark engine, and DataFrames in and out. Read {@code Workspace} first. */

/** Internal. Collections of units in partitions, on threads or on Spark. Read {@code Units} first. */
package org.latentpanel.exec;

package org.latentpanel.exec;

/** An element that knows about how much memory it takes, which spares a cache walking it to find out. */
public interface Sized {
    long bytes();
}

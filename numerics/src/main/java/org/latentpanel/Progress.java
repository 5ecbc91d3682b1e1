package org.latentpanel;

import java.util.function.Supplier;

/** Receives a line now and then on what a long computation is doing. */
@FunctionalInterface
public interface Progress {
    Progress SILENT = message -> {};

    void report(Supplier<String> message);
}

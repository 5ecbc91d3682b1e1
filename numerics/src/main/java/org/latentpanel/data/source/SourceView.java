package org.latentpanel.data.source;

import java.util.OptionalLong;

/** A source that shows another's rows, in the same pieces. */
public interface SourceView extends Source {
    Source table();

    @Override
    default Columns columns() {
        return table().columns();
    }

    @Override
    default int partitions() {
        return table().partitions();
    }

    @Override
    default OptionalLong columnarPieces() {
        return table().columnarPieces();
    }
}

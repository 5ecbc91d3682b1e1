package org.latentpanel.exec;

import java.io.Serializable;
import java.util.function.Supplier;

/** Remembers a computation's summaries in order, so that a rerun can take them up instead of passing over the data. */
public interface Journal {
    /** The next summary: the one on record, or else the pass's, which is then recorded. */
    <S extends Serializable> S next(Supplier<S> pass);

    /** These units, with every summary of them and of what is derived from them going through the journal. */
    default <T> Units<T> watch(Units<T> units) {
        return new JournaledUnits<>(units, this);
    }
}

package org.latentpanel.result;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;

/** A column of an output table. */
public record Column(String name, Kind kind) implements Serializable {
    /** All but text are held as numbers; a flag is 0 or 1. */
    public enum Kind {
        TEXT,
        INTEGER,
        NUMBER,
        FLAG
    }

    public static Column text(String name) {
        return new Column(name, Kind.TEXT);
    }

    public static Column integer(String name) {
        return new Column(name, Kind.INTEGER);
    }

    public static Column flag(String name) {
        return new Column(name, Kind.FLAG);
    }

    /** The leading columns, then one of numbers for each name. */
    public static List<Column> withNumbers(List<Column> leading, List<String> names) {
        return Stream.concat(leading.stream(), names.stream().map(name -> new Column(name, Kind.NUMBER)))
                .toList();
    }
}

package org.latentpanel.results;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.latentpanel.Lists;

/** A column of an output table. */
public record Column(String name, Kind kind) implements Serializable {
    /** All but text are held as numbers; a flag is 0 or 1. */
    public enum Kind {
        TEXT,
        INTEGER,
        NUMBER,
        FLAG
    }

    /** Columns written as {@code "unit:text group:integer margin"}, then one of numbers for each further name. */
    public static List<Column> of(String declared, List<String> numbers) {
        List<Column> fixed = Lists.map(List.of(declared.split(" ")), word -> {
            String[] parts = (word + ":number").split(":");
            return new Column(parts[0], Kind.valueOf(parts[1].toUpperCase(Locale.ROOT)));
        });
        return Lists.concat(fixed, Lists.map(numbers, name -> new Column(name, Kind.NUMBER)));
    }

    public static List<Column> of(String declared) {
        return of(declared, List.of());
    }
}

package org.latentpanel.read;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.Type;

/**
 * What a Delta table's log says of one of its files.
 *
 * @param fields the table's columns today. One that the file lacks was added later, and is missing in its rows.
 * @param deleted the numbers of the rows that no longer count, rising
 */
record DeltaFile(List<Field> fields, long[] deleted) implements Serializable {
    /** @param stored its name in the files, and {@code id} its number there; negative if names decide */
    record Field(String name, String stored, int id) implements Serializable {
        boolean is(Type column) {
            return id < 0
                    ? column.getName().equalsIgnoreCase(stored)
                    : column.getId() != null && column.getId().intValue() == id;
        }
    }

    /** For each of the table's columns that a file has, its name there. */
    Map<String, String> stored(MessageType schema) {
        Map<String, String> stored = new HashMap<>();
        fields.forEach(field -> schema.getFields().stream()
                .filter(field::is)
                .findFirst()
                .ifPresent(column -> stored.put(field.name, column.getName())));
        return stored;
    }
}

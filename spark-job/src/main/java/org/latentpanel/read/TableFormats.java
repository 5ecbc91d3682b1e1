package org.latentpanel.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.storage.Storage;

/** Tables whose folders keep deleted or uncommitted rows, so that reading all their files would be wrong. */
final class TableFormats {
    private TableFormats() {}

    static InputException refusal(String path, String what, String format) {
        return new InputException(Text.format(
                "%s is %s, so its files are not its rows. Load it in Spark with spark.read.format(\"%s\"), and"
                        + " either fit that DataFrame or write it as Parquet. A table in Spark's catalog can be"
                        + " named as table:NAME.",
                path, what, format));
    }

    static void requirePlain(Storage storage, String folder, List<Storage.Entry> entries) throws IOException {
        for (Storage.Entry entry : entries) {
            String name = entry.folder() ? entry.name() : "";
            if (name.equals(DeltaTable.FOLDER)) {
                throw new InputException(folder
                        + " is a Delta table, whose log says which files count. Name that folder"
                        + " itself, and choose rows with --where.");
            }
            if (name.equals(".hoodie")) {
                throw refusal(folder, "a Hudi table", "hudi");
            }
            if (name.equals("_spark_metadata")) {
                throw refusal(folder, "the output of a stream", "parquet");
            }
            if (name.equals("metadata")
                    && storage.list(entry.path()).stream()
                            .anyMatch(file -> file.name().contains(".metadata.json"))) {
                throw refusal(folder, "an Iceberg table", "iceberg");
            }
            if (name.matches("(delete_)?delta_\\d{7,}_\\d{7,}.*|base_\\d{7,}.*")) {
                throw new InputException(folder
                        + " is a transactional Hive table, so its files are not its rows. Export it"
                        + " from Hive as Parquet.");
            }
        }
    }

    /** Refuses a partition, or the data folder, of such a table. */
    static void requireOutside(Storage storage, String folder) throws IOException {
        for (String path = storage.absolute(folder); Storage.name(path).matches("data|.+=.*"); ) {
            path = Storage.parent(path).replaceAll("/$", "");
            List<Storage.Entry> markers = new ArrayList<>();
            for (String name : List.of(DeltaTable.FOLDER, ".hoodie", "_spark_metadata", "metadata")) {
                storage.find(path + "/" + name).ifPresent(markers::add);
            }
            requirePlain(storage, path, markers);
        }
    }
}

package org.latentpanel.write;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Predicate;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Option;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.storage.Storage;

/** A single table as a command's output, in the format that its name ends in. */
public record TableFile(Storage storage, Destination destination, TableWriter.Format format) {
    public static TableFile at(Storage storage, String path, boolean overwrite) {
        String name = Storage.name(path.replaceAll("/+$", ""));
        TableWriter.Format format = Arrays.stream(TableWriter.Format.values())
                .filter(candidate -> name.toLowerCase(Locale.ROOT).endsWith("." + Option.word(candidate)))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        "--out must end in .csv or .parquet, which " + Text.quote(name) + " does not."));
        Predicate<Storage.Entry> ours =
                entry -> entry.name().equals(name) || entry.name().matches("_SUCCESS|part-\\d+\\.parquet");
        return new TableFile(
                storage,
                new Destination(
                        storage,
                        path,
                        overwrite,
                        new Destination.Form(
                                entry -> ours.test(entry)
                                        || (!entry.folder()
                                                && format == TableWriter.Format.CSV
                                                && isTarget(storage, path, entry)),
                                "")),
                format);
    }

    public void write(UnitTable table) {
        destination.publish(path -> new TableWriter(storage).write(path, table, format, path + "-parts", 0));
    }

    public void write(Table table) {
        write(new UnitTable(
                table.name(),
                table.columns(),
                LocalEngine.sequential().slice(table.lines(), Integer.MAX_VALUE),
                table.lines().size(),
                true));
    }

    /** A link's target may have another name. */
    private static boolean isTarget(Storage storage, String path, Storage.Entry entry) {
        try {
            return storage.absolute(path).equals(entry.path());
        } catch (IOException e) {
            throw Storage.failure("write", path, e);
        }
    }
}

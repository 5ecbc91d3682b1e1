package org.latentpanel.write;

import java.util.Arrays;
import java.util.Locale;
import java.util.function.Predicate;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.option.Option;
import org.latentpanel.result.Table;
import org.latentpanel.result.UnitTable;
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
                        storage, path, overwrite, entries -> entries.stream().allMatch(ours)),
                format);
    }

    public void write(UnitTable table) {
        destination.publish(path -> new TableWriter(storage).write(path, table, format, path + "-parts"));
    }

    public void write(Table table) {
        write(new UnitTable(
                table.name(),
                table.columns(),
                LocalEngine.sequential().slice(table.lines(), Integer.MAX_VALUE),
                table.lines().size(),
                true));
    }
}

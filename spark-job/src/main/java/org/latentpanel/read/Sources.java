package org.latentpanel.read;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.option.Settings;
import org.latentpanel.storage.Storage;

/** Opens files with the reader for their format. */
public final class Sources {
    private Sources() {}

    /**
     * Empty if the input is Spark's to read.
     *
     * @param hint the name of a column that the table should have, by which its header is found below a title
     */
    public static Optional<Source> open(Engine engine, Storage storage, Input input, String hint, Settings settings) {
        try {
            if (input.format() != Input.Format.TEXT) {
                settings.refuse(
                        List.of(ReadOptions.DELIMITER), "for " + input.name() + ", which is not delimited text");
            }
            if (input.format() != Input.Format.EXCEL) {
                settings.refuse(List.of(ReadOptions.SHEET), "for " + input.name() + ", which is not an Excel file");
            }
            if (input.format() != Input.Format.TEXT && input.format() != Input.Format.STATA) {
                settings.refuse(List.of(ReadOptions.ENCODING), "for " + input.name() + ", which states its own");
            }
            return switch (input.format()) {
                case STATA -> Optional.of(StataSource.open(engine, storage, input, settings));
                case EXCEL -> Optional.of(ExcelSource.open(engine, storage, input, hint, settings));
                case ORC -> Optional.empty();
                case TEXT ->
                    Optional.of(new TextSource(engine, storage, input, Dialect.detect(storage, input, hint, settings)));
                case PARQUET -> Optional.of(ParquetSource.open(engine, storage, input, Numbers.of(settings)));
            };
        } catch (IOException e) {
            throw Storage.failure("read", input.path(), e);
        }
    }
}

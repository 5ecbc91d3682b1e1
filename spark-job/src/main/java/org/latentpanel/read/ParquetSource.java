package org.latentpanel.read;

import java.io.EOFException;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.crypto.ParquetCryptoRuntimeException;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.ParquetMetadata;
import org.apache.parquet.schema.Type;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.storage.Storage;

/** Parquet: one file, or a folder of them. Both engines read it with this code, each file by its own types. */
record ParquetSource(Engine engine, Storage storage, Input input, List<String> fields, Numbers numbers)
        implements Source {
    /** A fit has a dozen short jobs on what is left of each partition, and each task has a fixed cost. */
    private static final long LARGEST_PARTITION = 4 * Piece.LARGEST;

    static ParquetSource open(Engine engine, Storage storage, Input input, Numbers numbers) {
        Part first = input.files().get(0);
        return new ParquetSource(
                engine,
                storage,
                input,
                first.delta() != null
                        ? Lists.map(first.delta().fields(), DeltaFile.Field::name)
                        : fields(footer(storage, new Piece(first, 0, 0))),
                numbers);
    }

    private static List<String> fields(ParquetMetadata file) {
        return Lists.map(file.getFileMetaData().getSchema().getFields(), Type::getName);
    }

    /** Of the row groups whose middle lies in the piece. */
    private static ParquetMetadata footer(Storage storage, Piece piece) {
        try (ParquetFileReader reader = ParquetFileReader.open(
                new ParquetInput(storage, piece.file()),
                HadoopReadOptions.builder(new Configuration(false))
                        .withRange(piece.from(), piece.to())
                        .build())) {
            return reader.getFooter();
        } catch (IOException | RuntimeException e) {
            throw failure(piece.file().name(), e);
        }
    }

    static InputException failure(String name, Exception cause) {
        String reason = Text.printable(
                Text.firstLine(String.valueOf(ExceptionUtils.getRootCause(cause).getMessage())));
        // Only a missing end, a page that is cut short or a failed checksum prove damage.
        boolean damaged = ExceptionUtils.indexOfType(cause, EOFException.class) >= 0
                || reason.matches(".*(is not a Parquet file|corrupted file|fails its checksum).*");
        return InputException.behind(cause)
                .orElseGet(() -> new InputException(name
                        + (cause instanceof ParquetCryptoRuntimeException
                                ? " is encrypted. Load it in Spark with its keys, and fit the" + " DataFrame."
                                : damaged
                                        ? " is not a whole Parquet file. Write or copy it"
                                                + " again; if it is no part of the table, move it out."
                                        : " cannot be decoded: " + Text.quote(reason)
                                                + ". If other programs read it, it uses a part of Parquet that we lack:"
                                                + " write the columns that you need again with default settings, or as"
                                                + " CSV. If they do not, copy it again.")));
    }

    @Override
    public Columns columns() {
        return new Columns(input.name(), input.columns(fields));
    }

    @Override
    public int partitions() {
        return input.partitions(engine);
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        Storage files = storage;
        Numbers format = numbers;
        return Piece.of(engine, storage, input, file -> true, LARGEST_PARTITION).flatMap(piece -> {
            ParquetMetadata opened = footer(files, piece);
            DeltaFile delta = piece.file().delta();
            Map<String, String> stored = delta == null
                    ? Map.of()
                    : delta.stored(opened.getFileMetaData().getSchema());
            return reader.apply(piece.file()
                    .cursor(
                            names,
                            delta == null ? fields(opened) : List.copyOf(stored.keySet()),
                            format,
                            own -> new ParquetCursor(
                                    files,
                                    piece.file(),
                                    opened,
                                    own,
                                    Lists.map(own, name -> stored.getOrDefault(name, name)),
                                    format)));
        });
    }

    @Override
    public OptionalLong columnarPieces() {
        return OptionalLong.of(input.files().size() + input.size() / Piece.size(engine, input));
    }
}

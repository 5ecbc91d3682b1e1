package org.latentpanel.read;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.storage.Storage;

/** Delimited text: one file, or a folder of files with the same header. Both engines read it with this code. */
record TextSource(Engine engine, Storage storage, Input input, Dialect dialect) implements Source {

    @Override
    public Columns columns() {
        return new Columns(input.name(), input.columns(dialect.header().names()));
    }

    @Override
    public int partitions() {
        return input.partitions(engine);
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        Storage files = storage;
        Dialect form = dialect;
        return Piece.of(
                        engine,
                        storage,
                        input,
                        file -> form.splittable() && !file.name().endsWith(".gz"),
                        Piece.LARGEST)
                .flatMap(piece -> reader.apply(piece.file()
                        .cursor(names, form.header().names(), form.numbers(), own -> open(files, piece, form, own))));
    }

    private static Cursor open(Storage storage, Piece piece, Dialect dialect, List<String> names) {
        try {
            Lines cells = new CsvLines(
                    piece.open(storage),
                    dialect.encoding(),
                    dialect.delimiter(),
                    piece.file().path(),
                    line -> piece.describe(storage, line));
            Lines lines = dialect.eurostat() ? new EurostatLines(cells) : cells;
            if (piece.from() == 0) {
                dialect.header().skip(lines);
            }
            return new TextCursor(lines, dialect.header(), names, dialect.numbers(), piece.isLast());
        } catch (IOException e) {
            throw Storage.failure("read", piece.file().path(), e);
        }
    }
}

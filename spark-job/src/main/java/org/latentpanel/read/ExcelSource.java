package org.latentpanel.read;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Sheet;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.option.Settings;
import org.latentpanel.storage.Storage;

/** One sheet of an .xlsx workbook. */
record ExcelSource(
        Engine engine, Storage storage, Input input, String sheet, Header header, Numbers numbers, List<String> remarks)
        implements Source {
    private static final int SAMPLE_LINES = 120;

    /** Without --sheet, takes the first sheet that has the column {@code hint}. */
    static ExcelSource open(Engine engine, Storage storage, Input input, String hint, Settings settings)
            throws IOException {
        Map<String, Header> headers = new LinkedHashMap<>();
        Numbers numbers = Numbers.of(settings);
        String path = input.single().path();
        var book = new Workbook(storage, path);
        for (Sheet sheet : book.sheets()) {
            var lines = new SheetLines(sheet, book, path, numbers.mark(), 0, List.of());
            headers.put(
                    sheet.getName(),
                    Header.find(
                            Stream.generate(lines::next)
                                    .takeWhile(Objects::nonNull)
                                    .limit(SAMPLE_LINES)
                                    .toList(),
                            hint));
        }
        List<String> fitting = headers.keySet().stream()
                .filter(name -> Objects.requireNonNull(headers.get(name)).hinted())
                .toList();
        String name = settings.find(ReadOptions.SHEET)
                .or(() -> fitting.stream().findFirst())
                .or(() -> headers.keySet().stream().findFirst())
                .orElse("");
        Header header = headers.get(name);
        if (header == null || header.names().size() < 2) {
            throw new InputException(Text.format(
                    "%s has no table in a sheet %s. Pass --sheet with one of: %s.",
                    input.name(),
                    Text.quote(name),
                    headers.keySet().stream().map(Text::quote).collect(Collectors.joining(", "))));
        }
        boolean open = fitting.size() > 1 && !settings.isGiven(ReadOptions.SHEET);
        return new ExcelSource(
                engine,
                storage,
                input,
                name,
                header,
                numbers,
                open
                        ? List.of("Only the sheet " + Text.quote(name)
                                + " was read, though others have the unit's column too. Pass --sheet to choose.")
                        : List.of());
    }

    @Override
    public Columns columns() {
        return new Columns(input.name(), header.names());
    }

    @Override
    public int partitions() {
        return input.partitions(engine);
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        Storage files = storage;
        String name = sheet;
        Header top = header;
        Numbers format = numbers;
        List<String> notes = remarks;
        return engine.distribute(List.of(input.single().path())).flatMap(path -> {
            try {
                var book = new Workbook(files, path);
                var lines = new SheetLines(
                        book.sheets().stream()
                                .filter(found -> found.getName().equals(name))
                                .findFirst()
                                .orElseThrow(),
                        book,
                        path,
                        format.mark(),
                        top.names().size(),
                        notes);
                top.skip(lines);
                return reader.apply(new TextCursor(lines, top, names, format, true));
            } catch (IOException e) {
                throw Storage.failure("read", path, e);
            }
        });
    }
}

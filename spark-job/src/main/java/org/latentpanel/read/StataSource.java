package org.latentpanel.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.option.Settings;
import org.latentpanel.storage.Storage;

/** One Stata file, plain or gzipped. A plain one is read in pieces. */
record StataSource(Engine engine, Storage storage, Input input, StataLayout layout, Numbers numbers) implements Source {
    static StataSource open(Engine engine, Storage storage, Input input, Settings settings) throws IOException {
        try (InputStream stream = Decoding.open(storage, input.single().path())) {
            return new StataSource(
                    engine,
                    storage,
                    input,
                    StataParser.parse(
                            stream,
                            input.name(),
                            settings.find(ReadOptions.ENCODING)
                                    .map(Charset::name)
                                    .orElse("")),
                    Numbers.of(settings));
        }
    }

    @Override
    public Columns columns() {
        return new Columns(input.name(), Lists.map(layout.variables(), StataLayout.Variable::name));
    }

    @Override
    public int partitions() {
        return input.partitions(engine);
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        List<StataLayout.Variable> variables = Lists.map(
                names, name -> layout.variables().get(columns().names().indexOf(name)));
        boolean packed = input.packed();
        int pieces = packed ? 1 : partitions();
        String path = input.single().path();
        Storage files = storage;
        StataLayout form = layout;
        Numbers format = numbers;
        return engine.distribute(IntStream.range(0, pieces).boxed().toList()).flatMap(piece -> {
            long first = form.rows() * piece / pieces;
            try {
                InputStream stream = packed
                        ? Decoding.open(files, path)
                        : new BufferedInputStream(files.open(path, form.start() + first * form.rowWidth()), 1 << 16);
                stream.skipNBytes(packed ? form.start() : 0);
                return reader.apply(new StataCursor(
                        stream, form.rows() * (piece + 1) / pieces - first, path, form, variables, format));
            } catch (IOException e) {
                throw Storage.failure("read", path, e);
            }
        });
    }
}

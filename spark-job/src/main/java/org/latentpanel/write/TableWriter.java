package org.latentpanel.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.UUID;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Iterators;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.option.Option;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.UnitTable;
import org.latentpanel.storage.Storage;

/** Writes tables, the large ones from their partitions. */
public record TableWriter(Storage storage) implements Serializable {
    /** The form of the tables that grow with the number of units. */
    public enum Format {
        CSV,
        PARQUET
    }

    public static final Option<Format> FORMAT = Option.choice(
            "format", Format.class, "csv", "Format of the tables with a row for each unit: csv or parquet.");

    /** A CSV file of up to this many lines is sorted by unit, so that it is the same for any partitioning. */
    private static final long MOST_SORTED = 200_000;

    /** By the first text cell: the unit or the slice. The lines of one keep their order. */
    private static final Comparator<Line> BY_UNIT =
            Comparator.comparing(line -> line.texts().get(0), Text.NATURAL);

    /** A partition's file, and those of its lines that may be in the sample. */
    private record Written(String path, List<Line> sample) implements Serializable {}

    public void write(String path, List<Column> columns, List<Line> lines) throws IOException {
        try (OutputStream output = storage.create(path)) {
            CsvFile.write(output, columns, lines.iterator(), true);
        }
    }

    /**
     * Writes one CSV file, or a folder of Parquet files.
     *
     * @param scratch a folder for the partitions' files, which is removed afterwards
     * @param sampled how many lines to return: those that {@link UnitTable#sample} would give, without its pass
     */
    public List<Line> write(String path, UnitTable table, Format format, String scratch, int sampled)
            throws IOException {
        List<Column> columns = table.columns();
        boolean sorted = format == Format.CSV && table.size() <= MOST_SORTED && !table.ordered();
        Units<Line> lines =
                sorted ? table.lines().shuffle(1, line -> 0).mapPartitions(TableWriter::sort) : table.lines();
        // Each attempt writes a file of its own name, and only those of attempts that succeeded are used.
        long bound = sampled == 0 ? Long.MIN_VALUE : Hashing.bound(sampled, table.size());
        List<Written> written = lines.<Written>mapPartitions(
                        input -> List.of(writePart(scratch, columns, input, format, bound))
                                .iterator())
                .collect();
        List<String> parts = Lists.map(written, Written::path);
        if (format == Format.PARQUET) {
            storage.create(path + "/_SUCCESS").close();
            for (int part = 0; part < parts.size(); part++) {
                storage.rename(parts.get(part), Text.format("%s/part-%05d.parquet", path, part));
            }
        } else {
            try (OutputStream output = storage.create(path)) {
                CsvFile.write(output, columns, Collections.emptyIterator(), true);
                byte[] buffer = new byte[1 << 17];
                for (String part : parts) {
                    try (InputStream input = storage.open(part, 0)) {
                        for (int count = input.read(buffer); count >= 0; count = input.read(buffer)) {
                            output.write(buffer, 0, count);
                        }
                    }
                }
            }
        }
        storage.delete(scratch);
        return LocalEngine.sequential()
                .slice(written, Integer.MAX_VALUE)
                .flatMap(part -> part.sample.iterator())
                .least(sampled, UnitTable::rank);
    }

    private static Iterator<Line> sort(Iterator<Line> lines) {
        List<Line> all = Iterators.toList(lines);
        all.sort(BY_UNIT);
        return all.iterator();
    }

    private Written writePart(String folder, List<Column> columns, Iterator<Line> input, Format format, long bound) {
        List<Line> sample = new ArrayList<>();
        Iterator<Line> lines = Iterators.map(input, line -> {
            if (bound > Long.MIN_VALUE && UnitTable.rank(line) <= bound) {
                sample.add(line);
            }
            return line;
        });
        String path = folder + "/" + UUID.randomUUID();
        try (OutputStream output = storage.create(path)) {
            if (format == Format.PARQUET) {
                ParquetFile.write(output, columns, lines);
            } else {
                CsvFile.write(output, columns, lines, false);
            }
            return new Written(path, sample);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

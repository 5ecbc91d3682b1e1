package org.latentpanel.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.exec.Engine;
import org.latentpanel.storage.Storage;

/**
 * The files behind a path, and their format, which their first bytes give away.
 *
 * @param remarks on files that were passed over
 * @param packed whether they are compressed
 */
public record Input(String path, List<Part> files, Format format, boolean packed, List<String> remarks) {
    private static final long PARTITION_BYTES = 64L << 20;
    private static final long LARGE_BYTES = 256L << 20;
    private static final long SMALL_BYTES = 256L << 10;

    /** What the files are. */
    public enum Format {
        TEXT,
        STATA,
        EXCEL,
        PARQUET,
        ORC
    }

    public static Input locate(Storage storage, String path) {
        try {
            Optional<Storage.Entry> entry = storage.find(path);
            Listing listing = entry.isPresent()
                    ? Listing.of(storage, entry.get())
                    : Listing.matching(storage, path)
                            .filter(found -> !found.parts().isEmpty())
                            .orElseThrow(() -> new InputException(path + " does not exist. Check the path."));
            List<Part> files = listing.parts();
            if (files.isEmpty()) {
                throw new InputException(
                        path + " is empty. It should hold a table with a row for each unit and period.");
            }
            try (var raw = new BufferedInputStream(storage.open(files.get(0).path(), 0))) {
                InputStream content = Decoding.unpacked(raw);
                Format format = format(storage, files.get(0), content.readNBytes(32));
                return new Input(
                        entry.map(Storage.Entry::path).orElse(path), files, format, content != raw, listing.remarks());
            }
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    private static Format format(Storage storage, Part file, byte[] start) throws IOException {
        String magic = new String(start, StandardCharsets.ISO_8859_1);
        ForeignFormats.refuse(file.name(), magic);
        if (magic.startsWith("<stata_dta>") || magic.matches("(?s)[f-s][\\x01\\x02]\\x01.*")) {
            return Format.STATA;
        }
        if (magic.startsWith("ORC") && file.size() > 4) {
            // A text file may begin with these letters too, but it does not end as ORC does.
            try (InputStream input = storage.open(file.path(), file.size() - 4)) {
                return Decoding.startsWith(input.readNBytes(3), 'O', 'R', 'C')
                                || file.name().endsWith(".orc")
                        ? Format.ORC
                        : Format.TEXT;
            }
        }
        return magic.startsWith("PAR1") || magic.matches("(?s)PARE.*[\\x00-\\x08].*")
                ? Format.PARQUET
                : Decoding.startsWith(start, 'P', 'K', 3, 4) ? Format.EXCEL : Format.TEXT;
    }

    /** The one file of a format that is not read by the folder. */
    Part single() {
        if (files.size() > 1) {
            throw new InputException(
                    path + " holds several files, and Stata and Excel files are read one at a time. Name one, or append"
                            + " them first.");
        }
        return files.get(0);
    }

    public String name() {
        return Storage.name(path.replaceAll("/+$", ""));
    }

    /** Roughly the bytes that the table takes unpacked. */
    public long size() {
        return files.stream().mapToLong(Part::size).sum() * (packed ? 4 : 1);
    }

    int partitions(Engine engine) {
        return partitions(size(), engine);
    }

    /** Whether a table is small enough that this process is the better engine for it. */
    public static boolean fitsInProcess(long bytes) {
        return bytes <= Math.min(LARGE_BYTES, Runtime.getRuntime().maxMemory() / 16);
    }

    /** One partition for a small table; otherwise the same number of moderate ones for each core. */
    public static int partitions(long bytes, Engine engine) {
        int cores = engine.parallelism();
        return bytes < SMALL_BYTES ? 1 : (int) Math.min(100_000, cores * (1 + bytes / (cores * PARTITION_BYTES)));
    }

    /** The columns that a file has, and then those that only the folders give. */
    public List<String> columns(List<String> own) {
        return Lists.concat(
                own,
                files.stream()
                        .flatMap(file -> file.keys().keySet().stream())
                        .distinct()
                        .filter(key -> !own.contains(key))
                        .toList());
    }
}

package org.latentpanel.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.latentpanel.InputException;
import org.latentpanel.storage.Storage;

/**
 * A file or folder that appears whole or not at all. It is written under a hidden name beside its place and then
 * renamed. What it replaces is first set aside, and is put back by the next run if this one dies in between.
 */
public final class Destination {
    /** Writes the content under the given path. */
    @FunctionalInterface
    public interface Content {
        void writeTo(String path) throws IOException;
    }

    private static final String MARKER = "/started";

    private final Storage storage;
    private final String path;
    private final String hidden;
    private final boolean overwrite;
    private final Predicate<List<Storage.Entry>> replaceable;

    /**
     * Fails now, before any long work, if the place is taken or cannot be written.
     *
     * @param replaceable whether a folder with these entries is an earlier output, and holds nothing else
     */
    public Destination(Storage storage, String place, boolean overwrite, Predicate<List<Storage.Entry>> replaceable) {
        this.storage = storage;
        this.overwrite = overwrite;
        this.replaceable = replaceable;
        try {
            path = storage.absolute(place);
            hidden = Storage.parent(path) + "." + Storage.name(path) + ".latentpanel-";
            if (storage.find(path).isEmpty() && storage.find(hidden + "old").isPresent()) {
                storage.rename(hidden + "old", path);
            }
            requireFree();
            String probe = hidden + UUID.randomUUID();
            storage.create(probe).close();
            storage.delete(probe);
        } catch (IOException e) {
            throw Storage.failure("write", place, e);
        }
    }

    private void requireFree() throws IOException {
        Optional<Storage.Entry> existing = storage.find(path);
        if (existing.isEmpty()) {
            return;
        }
        List<Storage.Entry> entries = existing.get().folder() ? storage.list(path) : List.of(existing.get());
        if (!entries.isEmpty() && !overwrite) {
            throw new InputException(
                    path + " already exists. Choose another --out, or pass --overwrite to replace it.");
        }
        if (!entries.isEmpty() && !replaceable.test(entries)) {
            throw new InputException(path
                    + " holds files that latentpanel did not write, so --overwrite leaves it alone. Move them, or"
                    + " choose another --out.");
        }
    }

    public void publish(Content content) {
        String staging = hidden + UUID.randomUUID();
        try {
            try {
                storage.create(staging + MARKER).close();
                content.writeTo(staging + "/content");
                if (storage.find(staging + MARKER).isEmpty()) {
                    throw new IOException("another run wrote to the same place");
                }
                swap(staging + "/content");
            } finally {
                storage.delete(staging);
            }
            for (Storage.Entry leftover : storage.list(Storage.parent(path))) {
                if (leftover.name().startsWith(Storage.name(hidden))) {
                    storage.delete(leftover.path());
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException("Could not write " + path + ": " + e.getMessage(), e);
        }
    }

    private void swap(String finished) throws IOException {
        requireFree();
        if (storage.find(path).isPresent()) {
            storage.delete(hidden + "old");
            storage.rename(path, hidden + "old");
        }
        storage.rename(finished, path);
    }
}

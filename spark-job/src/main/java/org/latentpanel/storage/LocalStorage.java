package org.latentpanel.storage;

import java.io.BufferedOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** This machine's files, without the half second that Hadoop takes to start. */
public record LocalStorage() implements Storage {
    private static final int MOST_LINKS = 40;

    /** With links followed, also one whose target does not exist yet. */
    @Override
    public String absolute(String path) throws IOException {
        Path place = file(path).toAbsolutePath();
        for (int links = 0; Files.isSymbolicLink(place) && !Files.exists(place); links++) {
            if (links > MOST_LINKS) {
                throw new IOException("its links lead in a circle");
            }
            place = place.resolveSibling(Files.readSymbolicLink(place));
        }
        Path parent = place.getParent();
        Path real = Files.exists(place) || parent == null
                ? place.toRealPath()
                : Path.of(absolute(parent.toString()))
                        .resolve(place.getFileName())
                        .normalize();
        return real.toString().replace(File.separatorChar, '/');
    }

    private static Path file(String path) throws IOException {
        try {
            return Path.of(path);
        } catch (InvalidPathException e) {
            throw new IOException("this locale cannot spell it; set LC_ALL=C.UTF-8", e);
        }
    }

    @Override
    public Optional<Entry> find(String path) throws IOException {
        Path file = file(path);
        try {
            return Files.exists(file)
                    ? Optional.of(new Entry(
                            path,
                            Files.size(file),
                            Files.isDirectory(file),
                            Files.getLastModifiedTime(file).to(TimeUnit.NANOSECONDS)))
                    : Optional.empty();
        } catch (NoSuchFileException gone) {
            // Another job that writes beside this one has just moved its own file.
            return Optional.empty();
        }
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        List<Entry> entries = new ArrayList<>();
        try (Stream<Path> children = Files.list(Path.of(folder))) {
            for (Path child : children.sorted().toList()) {
                // A file of a table must not vanish from it because its name or its link cannot be followed.
                String path = child.toString().replace(File.separatorChar, '/');
                Optional<Entry> entry = find(path);
                if (entry.isEmpty()
                        && Files.exists(child, LinkOption.NOFOLLOW_LINKS)
                        && !new Entry(path, 0, false, 0).isHidden()) {
                    throw new IOException(path + " is a link to nothing, or has a name that this locale cannot spell");
                }
                entry.ifPresent(entries::add);
            }
        }
        return entries;
    }

    @Override
    public InputStream open(String path, long offset) throws IOException {
        return Channels.newInputStream(Files.newByteChannel(Path.of(path)).position(offset));
    }

    @Override
    public OutputStream create(String path) throws IOException {
        Path folder = Path.of(Storage.parent(absolute(path)));
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        return new BufferedOutputStream(Files.newOutputStream(Path.of(path)), 1 << 16);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        if (Files.exists(Path.of(to))) {
            throw new FileAlreadyExistsException(to);
        }
        Files.move(Path.of(from), Path.of(to), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void delete(String path) throws IOException {
        if (Files.exists(Path.of(path))) {
            try (Stream<Path> tree = Files.walk(Path.of(path))) {
                for (Path file : tree.sorted(Comparator.reverseOrder()).toList()) {
                    Files.deleteIfExists(file);
                }
            }
        }
    }

    @Override
    public Configuration configuration() {
        return new Configuration();
    }
}

package org.latentpanel.storage;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

/** This machine's files, without the half second that Hadoop takes to start. */
public record LocalStorage() implements Storage {
    @Override
    public String absolute(String path) {
        return Path.of(path).toAbsolutePath().normalize().toString();
    }

    @Override
    public Optional<Entry> find(String path) throws IOException {
        Path file = Path.of(path);
        return Files.exists(file)
                ? Optional.of(new Entry(path, Files.size(file), Files.isDirectory(file)))
                : Optional.empty();
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        List<Entry> entries = new ArrayList<>();
        try (Stream<Path> children = Files.list(Path.of(folder))) {
            for (Path child : children.sorted().toList()) {
                find(child.toString()).ifPresent(entries::add);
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
        Files.move(Path.of(from), Path.of(to));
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

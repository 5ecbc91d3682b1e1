package org.latentpanel.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** Paths under one temporary folder, which goes when the process ends. */
public final class Scratch {
    private static final Path FOLDER = create();
    private static final AtomicInteger COUNT = new AtomicInteger();

    private Scratch() {}

    private static Path create() {
        try {
            Path folder = Files.createTempDirectory("latentpanel-test");
            Runtime.getRuntime()
                    .addShutdownHook(new Thread(() -> org.apache.commons.io.FileUtils.deleteQuietly(folder.toFile())));
            return folder;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** A path that does not exist yet. */
    public static Path path(String name) {
        return FOLDER.resolve(COUNT.incrementAndGet() + "-" + name);
    }

    public static Path file(String name, byte[] content) {
        try {
            return Files.write(path(name), content);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static Path file(String name, String content) {
        return file(name, content.getBytes(StandardCharsets.UTF_8));
    }

    public static Path csv(List<String> lines) {
        return file("panel.csv", String.join("\n", lines) + "\n");
    }

    public static String read(Path file) {
        try {
            return Files.readString(file);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}

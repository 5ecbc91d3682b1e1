package org.latentpanel.storage;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/** Files by name, on this machine or on any of Hadoop's file systems. It can travel to the partitions. */
public interface Storage extends Serializable {
    /** A file or folder, and when it was last written, in the file system's own ticks. */
    record Entry(String path, long size, boolean folder, long modified) implements Serializable {
        public String name() {
            return Storage.name(path);
        }

        /** Hadoop's convention for files that are not data. */
        public boolean isHidden() {
            return name().startsWith(".") || name().startsWith("_");
        }
    }

    /** The full form of a path, without a trailing slash. */
    String absolute(String path) throws IOException;

    Optional<Entry> find(String path) throws IOException;

    /** A folder's entries, by name. */
    List<Entry> list(String folder) throws IOException;

    InputStream open(String path, long offset) throws IOException;

    /** Creates or replaces a file, and any missing folders above it. */
    OutputStream create(String path) throws IOException;

    /** Renames in one step where the file system can. The target must not exist. */
    void rename(String from, String to) throws IOException;

    /** Removes a file, or a folder with its content, if it exists. */
    void delete(String path) throws IOException;

    /** For libraries that read through Hadoop. */
    Configuration configuration();

    static boolean hasScheme(String path) {
        return path.matches("(?s)[A-Za-z][A-Za-z0-9+.-]+:/.*");
    }

    static String name(String path) {
        return path.substring(path.lastIndexOf('/') + 1);
    }

    static String parent(String absolutePath) {
        return absolutePath.substring(0, absolutePath.lastIndexOf('/') + 1);
    }

    /** A failure to read or write a place that the user named. */
    static InputException failure(String action, String path, IOException cause) {
        String reason = cause instanceof java.nio.file.AccessDeniedException
                ? "permission denied"
                : cause instanceof java.nio.file.NoSuchFileException
                        ? "it or its folder is missing"
                        : Text.firstLine(String.valueOf(cause.getMessage()));
        return new InputException(Text.format("Cannot %s %s: %s. Check the path and the file.", action, path, reason));
    }
}

package org.latentpanel.storage;

import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.UnsupportedFileSystemException;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;
import org.latentpanel.InputException;
import org.latentpanel.Lists;

/** Any of Hadoop's file systems. A path without a scheme is on the configuration's default one. */
public final class HadoopStorage implements Storage {
    private static final long serialVersionUID = 1L;
    private static final int FIRST_STRICT_JAVA = 23;
    private static final String FILE = "file:";
    private static final Storage DISK = new LocalStorage();

    /** The configuration travels as names and values in turn. Hadoop's own form is ten times slower to read. */
    private String[] settings = {};

    private transient @Nullable Configuration configuration;

    private HadoopStorage(Configuration configuration) {
        this.configuration = configuration;
    }

    private synchronized void writeObject(ObjectOutputStream output) throws IOException {
        if (settings.length == 0) {
            List<String> all = new ArrayList<>();
            configuration().forEach(entry -> all.addAll(List.of(entry.getKey(), entry.getValue())));
            settings = all.toArray(String[]::new);
        }
        output.defaultWriteObject();
    }

    public static HadoopStorage of(Configuration configuration) {
        requireSupportedJava();
        return new HadoopStorage(configuration);
    }

    /** Without checksum files, which would lie among the results. */
    private FileSystem system(String path) throws IOException {
        try {
            FileSystem system = new Path(path).getFileSystem(configuration());
            return system instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : system;
        } catch (UnsupportedFileSystemException | RuntimeException e) {
            if (e instanceof UnsupportedFileSystemException || e.getCause() instanceof ClassNotFoundException) {
                throw new InputException("There is no connector for " + path
                        + ". For S3, write s3a:// and add hadoop-aws: with spark-submit --packages, or"
                        + " in LATENTPANEL_CLASSPATH.");
            }
            throw e;
        }
    }

    @Override
    public String absolute(String path) throws IOException {
        Optional<String> local = local(path);
        return local.isPresent()
                ? FILE + DISK.absolute(local.get())
                : system(path).makeQualified(new Path(path)).toString();
    }

    /**
     * The path on the local disk, if it is one. Hadoop knows nothing of links there, takes a colon for the end of a
     * scheme, copies where it cannot rename, and starts a process for each file that it creates.
     */
    private Optional<String> local(String path) {
        if (path.startsWith(FILE)) {
            return Optional.of(path.substring(FILE.length()).replaceFirst("^//(localhost)?(?=/)", ""));
        }
        return Storage.hasScheme(path)
                        || !FileSystem.getDefaultUri(configuration()).toString().startsWith(FILE)
                ? Optional.empty()
                : Optional.of(path);
    }

    private static Entry marked(Entry local) {
        return new Entry(FILE + local.path(), local.size(), local.folder(), local.modified());
    }

    @Override
    public Optional<Entry> find(String path) throws IOException {
        if (local(path).isPresent()) {
            return DISK.find(new File(local(path).get()).getAbsolutePath()).map(HadoopStorage::marked);
        }

        try {
            return Optional.of(entry(system(path).getFileStatus(new Path(path))));
        } catch (FileNotFoundException e) {
            return Optional.empty();
        }
    }

    private static Entry entry(FileStatus status) {
        return new Entry(
                status.getPath().toString(), status.getLen(), status.isDirectory(), status.getModificationTime());
    }

    @Override
    public List<Entry> list(String folder) throws IOException {
        if (local(folder).isPresent()) {
            return Lists.map(DISK.list(new File(local(folder).get()).getAbsolutePath()), HadoopStorage::marked);
        }

        return Arrays.stream(system(folder).listStatus(new Path(folder)))
                .map(HadoopStorage::entry)
                .sorted(Comparator.comparing(Entry::path))
                .toList();
    }

    @Override
    public InputStream open(String path, long offset) throws IOException {
        if (local(path).isPresent()) {
            return DISK.open(local(path).get(), offset);
        }
        FSDataInputStream input = system(path).open(new Path(path));
        input.seek(offset);
        return input;
    }

    @Override
    public OutputStream create(String path) throws IOException {
        return local(path).isPresent()
                ? DISK.create(local(path).get())
                : system(path).create(new Path(path), true);
    }

    @Override
    public void rename(String from, String to) throws IOException {
        if (local(from).isPresent()) {
            DISK.rename(local(from).get(), local(to).orElseThrow());
            return;
        }
        // Hadoop would move the source into a target folder that exists.
        if (find(to).isPresent() || !system(from).rename(new Path(from), new Path(to))) {
            throw new IOException("could not rename " + from + " to " + to);
        }
    }

    @Override
    public void delete(String path) throws IOException {
        if (local(path).isPresent()) {
            DISK.delete(local(path).get());
        } else {
            system(path).delete(new Path(path), true);
        }
    }

    @Override
    public synchronized Configuration configuration() {
        if (configuration == null) {
            configuration = new Configuration(false);
            for (int at = 0; at < settings.length; at += 2) {
                configuration.set(settings[at], settings[at + 1]);
            }
        }
        return configuration;
    }

    /** The Hadoop that Spark ships asks the security manager for the user, which Java 23 and later refuse. */
    public static void requireSupportedJava() {
        try {
            if (Runtime.version().feature() >= FIRST_STRICT_JAVA) {
                UserGroupInformation.getCurrentUser();
            }
        } catch (IOException | UnsupportedOperationException e) {
            throw new InputException(
                    "Spark and Hadoop do not run on Java " + Runtime.version().feature()
                            + ". Install Java 17 or 21, and point JAVA_HOME at it. CSV, Stata, Excel and"
                            + " Parquet files on this machine work with --engine local.");
        }
    }
}

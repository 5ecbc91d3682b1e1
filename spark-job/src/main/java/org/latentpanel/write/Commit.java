package org.latentpanel.write;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.latentpanel.Lists;
import org.latentpanel.storage.Storage;

/**
 * Puts finished content in its place, where that takes more than one step. A record of the new files is written
 * first, so the next run can finish what a crash cut short, also where a rename is a copy.
 *
 * @param hidden what the names of the record and of the staging folders begin with
 */
record Commit(Storage storage, String path, String hidden) {
    private static final String END = "/end";

    /** The two places where a destination can have its hidden files: beside it, and in it. */
    static List<Commit> of(Storage storage, String path) {
        return List.of(
                new Commit(storage, path, Storage.parent(path) + "." + Storage.name(path) + ".latentpanel-"),
                new Commit(storage, path, path + "/.latentpanel-"));
    }

    boolean isInside() {
        return hidden.startsWith(path + "/");
    }

    boolean isPending() throws IOException {
        return storage.find(hidden + "commit").isPresent();
    }

    /** @param staging the name's end of the folder whose {@code content} is finished */
    void run(String staging, Predicate<Storage.Entry> ours) throws IOException {
        String content = hidden + staging + "/content";
        List<String> files = files(content, "");
        try (OutputStream output = storage.create(hidden + "commit")) {
            output.write(String.join("\n", Lists.concat(List.of(staging), files, List.of(END)))
                    .getBytes(StandardCharsets.UTF_8));
        }
        if (isInside() || !setAside()) {
            finish(ours);
            return;
        }
        storage.rename(content, path);
        storage.delete(hidden + "commit");
    }

    /** False for a file that is a mount point. */
    private boolean setAside() throws IOException {
        try {
            if (storage.find(path).isPresent()) {
                storage.delete(hidden + "old");
                storage.rename(path, hidden + "old");
            }
            return true;
        } catch (FileSystemException e) {
            return false;
        }
    }

    /** Moves what is still staged, and removes the earlier output's other files. It can be repeated. */
    void finish(Predicate<Storage.Entry> ours) throws IOException {
        List<String> lines;
        try (InputStream input = storage.open(hidden + "commit", 0)) {
            lines = List.of(new String(input.readAllBytes(), StandardCharsets.UTF_8).split("\n"));
        }
        if (lines.size() > 2
                && lines.get(lines.size() - 1).equals(END)
                && lines.stream().noneMatch(line -> line.contains(".."))) {
            List<String> files = lines.subList(1, lines.size() - 1);
            for (String old : storage.find(path).filter(Storage.Entry::folder).isPresent()
                    ? files(path, "")
                    : List.<String>of()) {
                if (!files.contains(old) && ours.test(new Storage.Entry(path + "/" + old.split("/")[1], 0, false, 0))) {
                    storage.delete(
                            files.stream().anyMatch(file -> file.startsWith("/" + old.split("/")[1] + "/"))
                                    ? path + old
                                    : path + "/" + old.split("/")[1]);
                }
            }
            for (String file : files) {
                move(hidden + lines.get(0) + "/content" + file, path + file);
            }
        }
        storage.delete(hidden + "commit");
    }

    private void move(String from, String to) throws IOException {
        if (storage.find(from).isPresent()) {
            try (InputStream input = storage.open(from, 0);
                    OutputStream output = storage.create(to)) {
                input.transferTo(output);
            }
            storage.delete(from);
        }
    }

    /** Each file's path below the root, from its slash on; for a root that is a file, the empty one. */
    private List<String> files(String root, String below) throws IOException {
        if (storage.find(root + below).filter(Storage.Entry::folder).isEmpty()) {
            return List.of(below);
        }
        List<String> files = new ArrayList<>();
        for (Storage.Entry entry : storage.list(root + below)) {
            files.addAll(isLeftAlone(entry) ? List.of() : files(root, below + "/" + entry.name()));
        }
        return files;
    }

    /** Our hidden files, and what a new volume comes with. */
    static boolean isLeftAlone(Storage.Entry entry) {
        return entry.name().startsWith(".latentpanel-") || entry.name().equals("lost+found");
    }

    /** Removes what this and earlier runs left. */
    void clean() throws IOException {
        for (Storage.Entry leftover : storage.list(Storage.parent(hidden))) {
            if (leftover.name().startsWith(Storage.name(hidden))) {
                storage.delete(leftover.path());
            }
        }
    }
}

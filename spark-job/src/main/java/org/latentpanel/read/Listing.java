package org.latentpanel.read;

import java.io.IOException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.commons.lang3.StringUtils;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.storage.Storage;

/**
 * The files that hold a table's rows.
 *
 * @param remarks on those that were passed over
 */
record Listing(List<Part> parts, List<String> remarks) {
    private static final Pattern UNFINISHED = Pattern.compile(
            "(?i).*(\\._COPYING_|\\.(tmp|part|partial|filepart|crdownload|inprogress))|~\\$.*|_temporary");
    private static final int DEEPEST = 40;

    static Listing of(Storage storage, Storage.Entry root) throws IOException {
        if (!root.folder()) {
            return new Listing(root.size() > 0 ? List.of(Part.of(root, root.name())) : List.of(), List.of());
        }
        TableFormats.requireOutside(storage, root.path());
        if (storage.find(root.path() + "/" + DeltaTable.FOLDER).isPresent()) {
            return new Listing(DeltaTable.parts(storage, root.path()), List.of());
        }
        return gathered(storage, root.path(), List.of());
    }

    /**
     * What a pattern such as {@code dir/*.parquet} matches; empty if the path is no pattern, or its folder is absent.
     */
    static Optional<Listing> matching(Storage storage, String path) throws IOException {
        int wild = StringUtils.indexOfAny(path, "*?[{");
        int start = path.lastIndexOf('/', Math.max(0, wild)) + 1;
        String folder = start == 0 ? "." : path.substring(0, Math.max(1, start - 1));
        if (wild < 0 || storage.find(folder).filter(Storage.Entry::folder).isEmpty()) {
            return Optional.empty();
        }
        if (path.contains("**")) {
            throw new InputException(
                    "A pattern cannot hold **. Name the folder, which is read with all its subfolders, or write"
                            + " * for each level.");
        }
        TableFormats.requireOutside(storage, folder);
        try {
            return Optional.of(gathered(
                    storage,
                    folder,
                    Lists.map(
                            List.of(path.substring(start).split("/+")),
                            step -> FileSystems.getDefault().getPathMatcher("glob:" + step))));
        } catch (PatternSyntaxException e) {
            return Optional.empty();
        }
    }

    /** @param steps what the names must match, from the folder down */
    private static Listing gathered(Storage storage, String folder, List<PathMatcher> steps) throws IOException {
        List<Part> parts = new ArrayList<>();
        List<String> unfinished = new ArrayList<>();
        gather(storage, folder, "", steps, parts, unfinished);
        return new Listing(
                parts,
                unfinished.isEmpty()
                        ? List.of()
                        : List.of(Text.format(
                                "Passed over as unfinished: %s%s. If the table is still being written, run"
                                        + " again when it is whole.",
                                Text.quote(unfinished.get(0)),
                                unfinished.size() > 1 ? " and " + (unfinished.size() - 1) + " more" : "")));
    }

    private static void gather(
            Storage storage,
            String folder,
            String prefix,
            List<PathMatcher> steps,
            List<Part> parts,
            List<String> unfinished)
            throws IOException {
        if (prefix.split("/").length > DEEPEST) {
            throw new IOException("its folders lie over " + DEEPEST + " deep, or a link leads back");
        }
        List<Storage.Entry> entries = storage.list(folder);
        TableFormats.requirePlain(storage, folder, entries);
        for (Storage.Entry entry : entries) {
            if (!steps.isEmpty()
                    && (!steps.get(0).matches(Path.of(entry.name())) || (steps.size() > 1 && !entry.folder()))) {
                continue;
            }
            String name = prefix + entry.name();
            boolean keyed = entry.folder() && name.matches("(.*/)?[^./][^/]*=[^/]*");
            if (!keyed
                    && (UNFINISHED.matcher(entry.name()).matches()
                            || (!entry.folder() && entry.size() == 0 && name.endsWith(".parquet")))) {
                unfinished.add(name);
            } else if (keyed || (entry.folder() && !entry.isHidden())) {
                gather(
                        storage,
                        entry.path(),
                        name + "/",
                        steps.subList(Math.min(1, steps.size()), steps.size()),
                        parts,
                        unfinished);
            } else if (!entry.isHidden() && entry.size() > 0) {
                parts.add(Part.of(entry, name));
            }
        }
    }
}

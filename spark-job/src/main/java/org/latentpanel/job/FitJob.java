package org.latentpanel.job;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.latentpanel.InputException;
import org.latentpanel.data.source.Source;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.fitting.SlicedFit;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Fit;
import org.latentpanel.spark.Workspace;
import org.latentpanel.write.Checkpoint;
import org.latentpanel.write.ResultFolder;

/**
 * A fit from its options to its result. The result is handed to a function, since its large tables live only while the
 * workspace is open, and a checkpoint must outlive their writing.
 *
 * @param warn and {@code notice} receive what concerns this run, and is no part of the result
 */
public record FitJob(Estimation estimation, Workspace workspace, Consumer<String> warn, Consumer<String> notice) {
    public static final Option<String> OUT = Option.text("out", "PATH", "Where to write the output.");
    public static final Option<Boolean> OVERWRITE = Option.flag("overwrite", "Replace an earlier output at --out.");

    public <R> R fit(Source source, Function<Fit, R> use) {
        Estimation asked = withoutAbsentResult();
        Settings settings = asked.settings();
        Estimation.Ready ready = asked.read(
                source, path -> workspace.openGroups(path, settings.get(PanelColumns.UNIT)), workspace.progress());
        Optional<Checkpoint> checkpoint =
                settings.find(Checkpoint.FOLDER).map(path -> checkpoint(path, asked.fingerprint(ready.panel())));
        Fit fit = checkpoint.map(ready::fit).orElseGet(ready::fit);
        checkpoint.ifPresent(Checkpoint::finish);
        R used = use.apply(fit);
        checkpoint.ifPresent(Checkpoint::clear);
        return used;
    }

    public SlicedFit fitSlices(Source source) {
        estimation.settings().refuse(List.of(Checkpoint.FOLDER), "with --by, which is a single pass");
        return SlicedFit.of(estimation, source, workspace.progress());
    }

    private Checkpoint checkpoint(String path, String fingerprint) {
        Optional<String> out = estimation.settings().find(OUT);
        if (out.isPresent() && (path + "/").startsWith(out.get().replaceAll("/*$", "") + "/")) {
            throw new InputException(
                    "--checkpoint lies in --out, which is replaced as a whole. Choose a folder beside it.");
        }
        return new Checkpoint(workspace.storage(path), path, fingerprint, notice);
    }

    /** A scheduled job that keeps the numbers of its own output has none to keep on its first run. */
    private Estimation withoutAbsentResult() {
        Settings settings = estimation.settings();
        Optional<String> earlier = settings.find(ModelOptions.KEEP_NUMBERS);
        if (earlier.isEmpty()
                || !earlier.equals(settings.find(OUT))
                || ResultFolder.table(workspace.storage(earlier.get()), earlier.get(), "units")
                        .isPresent()) {
            return estimation;
        }
        warn.accept("There is no result at " + earlier.get() + " yet, so the groups are numbered by size.");
        return new Estimation(estimation.model(), settings.without(List.of(ModelOptions.KEEP_NUMBERS)));
    }
}

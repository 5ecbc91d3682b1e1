package org.latentpanel.testing;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.calendar.Timeline;
import org.latentpanel.data.source.Source;
import org.latentpanel.exec.Engine;
import org.latentpanel.option.Settings;
import org.latentpanel.read.Input;
import org.latentpanel.read.Sources;
import org.latentpanel.storage.LocalStorage;

/** Files opened as the product opens them, for tests and benchmarks that work below the command line. */
public final class Opened {
    public static final Timeline.Reading PLAIN_PERIODS =
            new Timeline.Reading(new PeriodParser(""), Optional.empty(), Optional.empty());

    private Opened() {}

    public static Source source(Engine engine, Path file) {
        var storage = new LocalStorage();
        return Sources.open(engine, storage, Input.locate(storage, file.toString()), "unit", Settings.of(Map.of()))
                .orElseThrow();
    }
}

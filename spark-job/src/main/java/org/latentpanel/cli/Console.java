package org.latentpanel.cli;

import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;

/** Where a command speaks: results to standard output, progress and warnings to standard error. */
record Console(PrintStream out, PrintStream err) {
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(2);

    static final Option<Boolean> QUIET =
            Option.flag("quiet", "Print no progress and no summary; warnings and errors still appear.");

    /** Shows a line at most every two seconds, so a quick command shows none. */
    Progress progress(Settings settings) {
        if (settings.get(QUIET)) {
            return Progress.SILENT;
        }
        long start = System.nanoTime();
        var last = new AtomicLong(start);
        return message -> {
            long now = System.nanoTime();
            if (now - last.get() > QUIET_NANOS) {
                last.set(now);
                err.println(Text.format("[%4d s] %s", TimeUnit.NANOSECONDS.toSeconds(now - start), message.get()));
            }
        };
    }

    void result(Settings settings, String text) {
        if (!settings.get(QUIET)) {
            out.print(text);
            out.flush();
        }
    }

    void warn(String warning) {
        err.println("Warning: " + Text.printable(warning));
    }
}

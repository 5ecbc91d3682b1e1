package org.latentpanel.fit;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.calendar.Calendar;
import org.latentpanel.effects.Effects;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;

/** What the data suggest as the way out of a refusal. */
final class Advice {
    private static final int SAMPLE = 20;

    private Advice() {}

    /** Does the work, and adds to a refusal for want of periods what their spacing suggests. */
    static <T> T onSpacing(Calendar calendar, Supplier<T> work) {
        return adding(work, message -> message.startsWith("Too few periods") ? spacing(calendar) : Optional.empty());
    }

    static Optional<String> spacing(Calendar calendar) {
        return calendar.unevenness().map(text -> text + " Pass --frequency wave to take them as consecutive.");
    }

    /** The same for a model that holds dummies for the periods. */
    static <T> T onDummies(Panel panel, Effects effects, Supplier<T> work) {
        return adding(
                work,
                message -> (message.startsWith("Too few periods")
                                        || message.contains("collinear")
                                        || message.contains("absorbed"))
                                && periodDummies(panel) > 1
                        ? Optional.of("Dummies for the periods are among the regressors: leave them out, and pass"
                                + " --effects " + (effects.unitTerms() > 1 ? "twoway-trend." : "twoway."))
                        : Optional.empty());
    }

    private static <T> T adding(Supplier<T> work, Function<String, Optional<String>> advice) {
        try {
            return work.get();
        } catch (InputException refusal) {
            String message = String.valueOf(refusal.getMessage());
            throw advice.apply(message)
                    .map(more -> new InputException(message + " " + more))
                    .orElse(refusal);
        }
    }

    /** The regressors that are zero in all periods but one, the same in every unit. */
    private static long periodDummies(Panel panel) {
        List<Series> sample = panel.draw(SAMPLE, 0);
        return IntStream.range(1, panel.terms().size())
                .filter(term -> sample.stream()
                                .flatMapToInt(series -> IntStream.range(0, series.length())
                                        .filter(t -> series.values()[term][t] != 0)
                                        .map(t -> series.periods()[t]))
                                .distinct()
                                .count()
                        == 1)
                .count();
    }
}

package org.latentpanel.fitting;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Shortage;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.statistics.Effects;

/** What the data suggest as the way out of a refusal. */
final class Advice {
    private static final int SAMPLE = 20;

    private Advice() {}

    /** Does the work, and adds to a refusal for want of periods what their spacing suggests. */
    static <T> T onSpacing(Calendar calendar, Supplier<T> work) {
        return adding(work, List.of(Shortage.PERIODS), () -> spacing(calendar));
    }

    static Optional<String> spacing(Calendar calendar) {
        return calendar.unevenness().map(text -> text + " Pass --frequency wave to take them as consecutive.");
    }

    /** The same for a model that holds dummies for the periods. */
    static <T> T onDummies(Panel panel, Effects effects, Supplier<T> work) {
        return adding(
                work,
                List.of(Shortage.values()),
                () -> periodDummies(panel) > 1
                        ? Optional.of("Dummies for the periods are among the regressors: leave them out, and pass"
                                + " --effects " + (effects.unitTerms() > 1 ? "twoway-trend." : "twoway."))
                        : Optional.empty());
    }

    private static <T> T adding(Supplier<T> work, List<Shortage> kinds, Supplier<Optional<String>> advice) {
        try {
            return work.get();
        } catch (InputException refusal) {
            throw kinds.stream()
                    .filter(kind -> kind.caused(refusal))
                    .findFirst()
                    .flatMap(kind -> advice.get().map(more -> kind.refusal(refusal.getMessage() + " " + more)))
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

package org.latentpanel;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.lang3.StringUtils;

/**
 * Something to know before using the estimates.
 *
 * @param finding what was found, as a clause without a capital or a stop; empty if {@code advice} says it all
 */
public record Warning(Cause cause, String finding, String advice) {
    /** What lies behind a warning, gravest first. */
    public enum Cause {
        CONVERGENCE,
        /** How the table was read. Each such warning has a cause of its own. */
        INPUT,
        /** The errors are random walks, or nearly so. */
        LEVELS,
        CURVE,
        /** Something that one model warns of. Each has a cause of its own. */
        MODEL,
        FILLED_IN,
        GROSS_CELLS,
        FEEDBACK,
        MISSING_LAGS,
        SHARED_SHOCKS,
        /** The groups, or their number, are unsure. */
        GROUPING,
        DRIFT,
        PRECISION,
        DEGENERATE_UNITS;

        /** Whether a flaw of this kind is enough to produce one of the other. */
        private boolean explains(Cause symptom) {
            return switch (this) {
                case LEVELS ->
                    EnumSet.of(CURVE, FEEDBACK, MISSING_LAGS, DRIFT, PRECISION).contains(symptom);
                case CURVE -> EnumSet.of(MISSING_LAGS, DRIFT, PRECISION).contains(symptom);
                case FILLED_IN -> symptom == PRECISION;
                case FEEDBACK -> symptom == MISSING_LAGS;
                default -> false;
            };
        }
    }

    public static List<Warning> of(Cause cause, List<String> texts) {
        return Lists.map(texts, text -> new Warning(cause, "", text));
    }

    /** One text for each cause, gravest first. A symptom keeps its finding, and gives up its advice for the cause's. */
    public static List<String> merged(List<Warning> warnings) {
        List<List<Warning>> byCause = new ArrayList<>();
        for (Warning next : warnings.stream()
                .sorted(Comparator.comparing(Warning::cause).thenComparing(one -> one.finding.isEmpty()))
                .toList()) {
            byCause.stream()
                    .filter(earlier -> earlier.get(0).takesIn(next))
                    .findFirst()
                    .ifPresentOrElse(earlier -> earlier.add(next), () -> byCause.add(new ArrayList<>(List.of(next))));
        }
        return Lists.map(byCause, Warning::text);
    }

    private boolean takesIn(Warning other) {
        return cause == other.cause ? cause != Cause.INPUT && cause != Cause.MODEL : cause.explains(other.cause);
    }

    private static String text(List<Warning> related) {
        Map<Boolean, List<Warning>> parts = related.stream()
                .collect(Collectors.partitioningBy(one -> one.cause == related.get(0).cause || one.finding.isEmpty()));
        List<Warning> own = Objects.requireNonNull(parts.get(true));
        List<String> symptoms = Lists.map(Objects.requireNonNull(parts.get(false)), Warning::finding);
        List<String> sentences = new ArrayList<>();
        for (Warning one : own) {
            // Findings that share their advice stand together before it.
            int at = sentences.contains(one.advice) ? sentences.indexOf(one.advice) : sentences.size();
            sentences.addAll(
                    at, one.finding.isEmpty() ? List.of() : List.of(StringUtils.capitalize(one.finding) + "."));
            sentences.addAll(sentences.contains(one.advice) ? List.of() : List.of(one.advice));
        }
        return String.join(" ", sentences)
                + (symptoms.isEmpty() ? "" : " That may also be why " + String.join(", and why ", symptoms) + ".");
    }
}

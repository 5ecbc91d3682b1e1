package org.latentpanel.data.calendar;

import java.time.ZoneId;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/**
 * The distinct texts of a time column, read together.
 *
 * @param keys the period of each text
 * @param written whether a key does not show how its period was written
 */
public record Timeline(List<String> texts, long[] keys, boolean written, List<String> remarks) {
    /** How the user says that the time column is to be read. */
    public record Reading(PeriodParser parser, Optional<Frequency> frequency, Optional<ZoneId> zone) {}

    public static Timeline of(List<String> texts, Reading reading) {
        if (reading.parser().dateFormat().isEmpty()) {
            Optional<Instants> instants = PeriodForms.instants(texts).map(times -> Instants.of(times, reading.zone()));
            if (instants.isPresent()) {
                return new Timeline(
                        texts,
                        instants.get().keys(),
                        false,
                        instants.get().remark().isEmpty()
                                ? List.of()
                                : List.of(instants.get().remark()));
            }
            boolean months = reading.frequency().filter(Frequency.MONTH::equals).isPresent();
            Optional<long[]> named =
                    PeriodForms.spans(texts).filter(unused -> !months).or(() -> PeriodForms.counted(texts));
            Optional<long[]> keys =
                    named.or(() -> PeriodForms.fractions(texts)).or(() -> PeriodForms.shortYears(texts));
            if (keys.isPresent()) {
                return new Timeline(texts, keys.get(), named.isPresent(), List.of());
            }
        }
        return new Timeline(
                texts,
                texts.stream()
                        .mapToLong(text -> reading.parser()
                                .parse(text)
                                .orElseThrow(() -> new InputException(Text.format(
                                        "The period %s cannot be read beside others such as %s. Write them all"
                                                + " the same way, as whole numbers, 1999Q1 or 1999m1.",
                                        Text.quote(text),
                                        Text.quote(texts.get(texts.get(0).equals(text) ? texts.size() - 1 : 0))))))
                        .toArray(),
                false,
                List.of());
    }

    /** With each period in its year, quarter or the like. */
    public Timeline at(Frequency frequency) {
        Calendar.requireOneKind(keys);
        return new Timeline(texts, frequency.coarsen(keys), written, remarks);
    }

    /** @param frequency that of {@link #at}, if it was applied */
    public Calendar calendar(Optional<Frequency> frequency) {
        long[] distinct = Arrays.stream(keys).distinct().sorted().toArray();
        Map<Long, String> labels = new HashMap<>();
        IntStream.range(0, written ? keys.length : 0)
                .forEach(t -> labels.merge(
                        keys[t], texts.get(t), (first, second) -> first.compareTo(second) <= 0 ? first : second));
        return frequency
                .map(given -> Calendar.of(distinct, given))
                .orElseGet(() -> Calendar.of(distinct))
                .labelled(labels);
    }

    /** Each text's day, counted from 1970, if the periods are dates or months. */
    public Optional<long[]> days() {
        long[] dated = Period.kind(keys[0]) == Period.Kind.NUMBER
                        && Arrays.stream(keys).allMatch(key -> Period.kind(key) == Period.Kind.NUMBER)
                ? Period.decoded(keys, false)
                : keys;
        boolean fine = Arrays.stream(dated)
                .allMatch(key -> Period.kind(key) == Period.Kind.MOMENT || Period.kind(key) == Period.Kind.MONTH);
        return fine
                ? Optional.of(Arrays.stream(dated)
                        .map(key -> Period.date(key).toEpochDay())
                        .toArray())
                : Optional.empty();
    }
}

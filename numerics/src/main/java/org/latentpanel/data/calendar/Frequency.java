package org.latentpanel.data.calendar;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.latentpanel.InputException;
import org.latentpanel.Text;

/** What one lag is. */
public enum Frequency {
    YEAR,
    QUARTER,
    MONTH,
    WEEK,
    DAY,
    /** The distinct periods are consecutive, however far apart they lie. */
    WAVE;

    /** A period that ends this soon after a month does is counted with that month, as in a year of 52 or 53 weeks. */
    private static final int OVERHANG_DAYS = 7;

    /**
     * The keys of the periods of this length in which the given ones fall. Plain numbers count such periods already.
     */
    long[] coarsen(long[] keys) {
        if (this == WAVE) {
            return keys;
        }
        long[] dated = Period.kind(keys[0]) == Period.Kind.NUMBER ? Period.decoded(keys, this == QUARTER) : keys;
        Period.Kind kind = Period.kind(dated[0]);
        if (kind == Period.Kind.NUMBER || (kind == Period.Kind.WEEK && this == WEEK)) {
            return dated;
        }
        if (kind != Period.Kind.MOMENT
                && this != YEAR
                && (ordinal() > MONTH.ordinal()
                        || kind == Period.Kind.WEEK
                        || kind.inYear() < (this == MONTH ? 12 : 4))) {
            throw new InputException(Text.format(
                    "--frequency %s does not fit periods such as %s. Choose another, or leave it out.",
                    name().toLowerCase(Locale.ROOT), Period.label(dated[0])));
        }
        List<LocalDate> dates = Arrays.stream(dated).mapToObj(Period::date).toList();
        boolean ends = ordinal() <= MONTH.ordinal()
                && 2
                                * dates.stream()
                                        .filter(date -> date.getDayOfMonth() > 31 - OVERHANG_DAYS - 3)
                                        .count()
                        > dates.size();
        return dates.stream()
                .mapToLong(date -> key(ends ? date.minusDays(OVERHANG_DAYS) : date))
                .toArray();
    }

    private long key(LocalDate date) {
        return switch (this) {
            case YEAR -> Period.key(Period.Kind.NUMBER, date.getYear());
            case QUARTER -> Period.key(Period.Kind.QUARTER, date.getYear(), (date.getMonthValue() + 2) / 3);
            case MONTH -> Period.key(Period.Kind.MONTH, date.getYear(), date.getMonthValue());
            case WEEK ->
                Period.key(date.minusDays(date.getDayOfWeek().ordinal()).atStartOfDay());
            default -> Period.key(date.atStartOfDay());
        };
    }

    /** How much a key's value rises in one step. */
    long stride(Period.Kind kind) {
        return kind != Period.Kind.MOMENT ? 1 : this == WEEK ? 7 * Period.DAY : Period.DAY;
    }
}

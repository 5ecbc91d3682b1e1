package org.latentpanel.data.calendar;

import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Timestamps as periods, the same on every machine. Within a day they are read in UTC, which has no gap or repeat. At
 * most one a day, they are days of some place, and are read in its zone.
 *
 * @param remark what the user should know of how they were read; empty if nothing
 */
record Instants(long[] keys, String remark) {
    private static final long HOUR = 3_600;

    /** @param zone the user's, if there is one */
    static Instants of(List<OffsetDateTime> times, Optional<ZoneId> zone) {
        long[] utc = times.stream().mapToLong(OffsetDateTime::toEpochSecond).toArray();
        long[] sorted = Arrays.stream(utc).distinct().sorted().toArray();
        boolean daily = IntStream.range(1, sorted.length).allMatch(t -> sorted[t] - sorted[t - 1] >= Period.DAY - HOUR);
        if (!daily) {
            return new Instants(keys(utc), "");
        }
        long[] local = times.stream()
                .mapToLong(
                        time -> zone.map(place -> time.atZoneSameInstant(place).toLocalDateTime())
                                .orElse(time.toLocalDateTime())
                                .toEpochSecond(ZoneOffset.UTC))
                .toArray();
        long[] nearest = Arrays.stream(local)
                .map(time -> Math.floorDiv(time + Period.DAY / 2, Period.DAY) * Period.DAY)
                .toArray();
        if (zone.isPresent() || Arrays.equals(local, nearest)) {
            return new Instants(keys(local), "");
        }
        boolean straddles = IntStream.range(0, local.length).allMatch(t -> Math.abs(local[t] - nearest[t]) <= HOUR)
                && IntStream.range(0, local.length).anyMatch(t -> local[t] == nearest[t]);
        boolean firsts =
                Arrays.stream(nearest).allMatch(time -> Period.moment(time).getDayOfMonth() == 1);
        return straddles || firsts
                ? new Instants(
                        keys(nearest),
                        "The timestamps look like midnights of another zone than UTC, and were taken for those"
                                + " dates. Name the zone with --time-zone, such as Europe/London, to be sure.")
                : new Instants(keys(local), "");
    }

    private static long[] keys(long[] seconds) {
        return Arrays.stream(seconds)
                .map(second -> Period.key(Period.Kind.MOMENT, second))
                .toArray();
    }
}

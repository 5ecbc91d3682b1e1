package org.latentpanel.data.calendar;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CalendarTest {
    private static Calendar calendar(String periods) {
        return Calendar.of(Arrays.stream(periods.split(";"))
                .mapToLong(text -> new PeriodParser("").parse(text).orElseThrow())
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "1999;2000.0;2002|0 1 3",
                "1960;1965;1975|0 1 3",
                "1999Q4;2000-q1;Q3 2000|0 1 3",
                "1999m12;2000-01;Mar 2000|0 1 3",
                "199912;200001;200003|0 1 3",
                "1999-12-31;2000-01-31;31mar2000|0 1 3",
                "1999-12-31;2000-12-29;31.12.2002|0 1 3",
                "2024-01-05;2024-01-12;2024-01-26|0 1 3",
                "20240111;20240112;20240116|0 1 2",
                "2024-01-11;2024-01-12;2024-01-15;2024-02-12|0 1 2 22",
                "2024-01-05 09:30;2024-01-05T09:31:00;2024-01-05 09:33|0 1 3"
            })
    void oneStepIsOneLag(String periods, String positions) {
        assertThat(calendar(periods).positions())
                .containsExactly(Arrays.stream(positions.split(" "))
                        .mapToInt(Integer::parseInt)
                        .toArray());
    }

    @ParameterizedTest
    @ValueSource(strings = {"01/02/2024", "1999Q5", "2023-02-30", "1999.5", "soon", "Jan-99"})
    void whatHasNoSingleReadingIsRefused(String text) {
        assertThat(new PeriodParser("").parse(text)).isEmpty();
    }

    @Test
    void aFormatSettlesTheOrderOfDayAndMonth() {
        assertThat(new PeriodParser("d/M/yyyy").parse("01/02/2024").map(Period::label))
                .contains("2024-02-01");
        assertThat(new PeriodParser("M/d/yyyy").parse("01/02/2024").map(Period::label))
                .contains("2024-01-02");
    }

    @Test
    void kindsDoNotMix() {
        assertThatThrownBy(() -> calendar("1999;1999Q1")).hasMessageContaining("mixes kinds");
    }
}

package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

class FuzzTest {
    @Test
    @Tag("long")
    void mutatedInputIsReadOrRefusedInASmallHeap() {
        Path stem = Scratch.path("seed");
        Outside.r("haven", """
                d <- data.frame(unit = strrep(rep(c('a', 'b'), each = 5), 30), time = as.Date('2020-01-01') + 0:4)
                d$value <- labelled(1:10, c(one = 1L, two = 2L))
                for (v in 12:14) write_dta(d, paste0('%s', v), version = v, strl_threshold = if (v > 12) 20 else 244)
                show(0)
                """.formatted(stem));
        Run run = Run.process(
                        Path.of(System.getProperty("java.home"), "bin/java").toString(),
                        "-Xmx48m",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Fuzzer.class.getName(),
                        stem + "12",
                        stem + "13",
                        stem + "14")
                .succeeded();
        assertThat(Arrays.stream(Run.words(run.out())).map(Integer::valueOf))
                .hasSize(2)
                .allMatch(count -> count > 3_000);
    }
}

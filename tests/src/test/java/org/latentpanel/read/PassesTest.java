package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.data.source.CursorView;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.source.SourceView;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.option.Settings;
import org.latentpanel.testing.Opened;
import org.latentpanel.testing.Simulated;

/** How often a fit reads the rows of a table that it does not cache, and what it does if they change meanwhile. */
class PassesTest {
    private static final String MODEL = "unit=unit time=time y=y x=x1,x2 groups=3 c-lambda=0.4 ";
    private static final Path DATA = Simulated.parquet("linear-1 --units 3000 --periods 24 --partitions 4");

    /** A table that counts the numbers read from it, and passes them through a function of how many came before. */
    private record Watched(Source table, AtomicLong cells, Fn.Two<Long, Double, Double> change) implements SourceView {
        @Override
        public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
            return table.scan(
                    names,
                    cursor -> reader.apply(new CursorView(cursor) {
                        @Override
                        public double number(int column) {
                            return column == 2
                                    ? change.apply(cells.getAndIncrement(), inner.number(column))
                                    : inner.number(column);
                        }
                    }));
        }
    }

    private static Estimation.Ready read(Source source, String options) {
        Settings settings = Settings.of(Arrays.stream((MODEL + options).strip().split(" "))
                .map(option -> option.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1], (first, second) -> second)));
        return Estimation.of(settings).read(source, path -> source, Progress.SILENT);
    }

    private static void fitAndWrite(Estimation.Ready ready) {
        ready.fit().unitTables().forEach(table -> table.lines().count());
    }

    /** A feature that raises one of these counts makes every large fit slower. Let it join a pass instead. */
    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "groups=1..4; 2",
                "refine=none; 2",
                "refine=none bias-correction=jackknife vcov=classical; 2",
                "errors=independent effects=none; 2",
                "effects=trend weight-by=1+x1^2 describe=x1 where=time>1; 2",
                "x=lag(y),x1,diff(x2); 2",
                "model=cointegrated; 2",
                "effects=cce; 3",
                "refine=none vcov=hac; 4",
                "effects=twoway; 7",
                "model=time-varying x=x1 groups=2; 1"
            })
    void theRowsAreReadSoOften(String options, int passes) {
        var cells = new AtomicLong();
        var source = new Watched(Opened.source(new LocalEngine(2), DATA), cells, (before, value) -> value);
        fitAndWrite(read(source, options));
        assertThat(cells.get() / 72_000.0).isCloseTo(passes, within(0.01));
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.5, Double.NaN})
    void oneCellThatDiffersInTheSecondPassIsRefused(double other) {
        var source = new Watched(
                Opened.source(new LocalEngine(2), DATA),
                new AtomicLong(),
                (before, value) -> before == 100_000 ? other : value);
        Estimation.Ready ready = read(source, "");
        assertThatThrownBy(ready::fit)
                .isInstanceOf(InputException.class)
                .hasMessageContaining("changed while it was being read");
    }

    @Test
    void aFileThatIsWrittenAgainIsNamed() throws IOException {
        Path data = Simulated.parquet("linear-1 --units 3000 --periods 24 --partitions 4 --seed 2");
        Estimation.Ready ready = read(Opened.source(new LocalEngine(2), data), "");
        Files.copy(
                DATA.resolve("part-00002.parquet"),
                data.resolve("part-00002.parquet"),
                StandardCopyOption.REPLACE_EXISTING);
        assertThatThrownBy(ready::fit).hasMessageContaining("part-00002.parquet changed");
    }
}

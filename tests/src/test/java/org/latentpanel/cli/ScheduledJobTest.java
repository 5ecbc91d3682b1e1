package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

class ScheduledJobTest {
    private static final List<String> LINES = Panels.linear(60, 80, 0, 1);
    private static final Path DATA = Scratch.csv(LINES);

    @Test
    void aJobFileStandsForFlagsAndFlagsOverrideIt() {
        Path job =
                Scratch.file("job.yaml", "data: " + DATA + "\nunit: unit\ntime: time\ny: y\nx: [x1, x2]\ngroups: 2\n");
        Output.fit("--config " + job + " --groups 3")
                .assertAgreesWith(Output.fit(DATA + Panels.COLUMNS + "--groups 3"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "y: y;grups: 2|line 2: 'grups' is not an option. Did you mean 'groups'?",
                "y: y;y: x1|empty or repeated",
                "x: {a: b}|nested",
                "x: [a|not a job in YAML",
                "just words|not a job in YAML"
            })
    void aFaultyJobFileIsRefused(String lines, String message) {
        Run.of("fit " + DATA + " --config " + Scratch.file("job.yaml", lines.replace(';', '\n')))
                .refused(message);
    }

    /** The first group loses most of its units, so by size it would be the last; and unit 2 takes unit 1's data. */
    @ParameterizedTest
    @CsvSource({"local,csv", "spark,parquet"})
    void aRerunKeepsTheNumbersAndListsTheUnitsThatMoved(String engine, String format) {
        Path out = Scratch.path("result");
        String job = Panels.COLUMNS + "--groups 3 --c-lambda 0.4 --overwrite --out " + out + " --keep-numbers " + out
                + Outside.engine(engine);
        assertThat(Run.of("fit " + DATA + job + " --format " + format)
                        .succeeded()
                        .err())
                .contains("no result at");
        Map<String, String> before =
                Output.fit(DATA + Panels.COLUMNS + "--groups 3 --c-lambda 0.4").groups();

        List<String> later = new ArrayList<>(LINES);
        later.removeIf(line -> line.startsWith("2,")
                || (line.matches("[1-4]\\d,.*")
                        && before.get(line.substring(0, 2)).equals("1")));
        LINES.stream()
                .filter(line -> line.startsWith("1,"))
                .forEach(line -> later.addAll(List.of("2" + line.substring(1), "new" + line.substring(1))));
        var after = new Output(out, Run.of("fit " + Scratch.csv(later) + job).succeeded());

        assertThat(after.table("moved").rows()).containsExactly(new String[] {"2", before.get("2"), before.get("1")});
        assertThat(after.groups()).containsEntry("3", before.get("3")).containsEntry("new", before.get("1"));
        assertThat(after.run().out()).contains("1 of 47 units moved, and 1 are new");
        assertThat(after.table("coefficients").where("group", before.get("3")).numbers("estimate")[0])
                .isCloseTo(0.4, within(0.1));
    }
}

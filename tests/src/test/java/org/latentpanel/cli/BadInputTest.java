package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

class BadInputTest {
    private static final List<String> LINES = Panels.linear(12, 10, 0, 1);
    private static final Path DATA = Scratch.csv(LINES);

    private static Path withLine(int number, String line) {
        List<String> lines = new ArrayList<>(LINES);
        lines.set(number - 1, line);
        return Scratch.csv(lines);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--y y --x x1,xx2|Did you mean 'x2'?", "--y log(y) --x x1|a log needs a positive value",
                        "--y y --x x1,2*x1|'x1' and '2*x1' are collinear",
                "--y y --x x1,unit|'unit' is absorbed", "--y y --x x1,time --effects twoway|'time' is absorbed",
                        "--y y --x x1,y|appears twice",
                "--y y --x lag(x1,10)|Too few periods", "--y y --x x1,x2,lag(x1,7)|Too few periods",
                        "--y y --x x1 --groups 13|sample has 12 units",
                "--y y --x x1 --groups 3..1|rising range", "--y y|--x is missing",
                        "--y y --x x1 --grops 2|Did you mean '--groups'?",
                "--y y --x x1 --vcov boot|one of cluster", "--y y --x x1 --level 95|below 1",
                        "--y y --x x1 --test x2=0|has no coefficient",
                "--y y --x x1 --known-groups g.csv --start zero|--start has no use with --known-groups",
                        "--y y --x x1 --format parquet|without --out"
            })
    void usage(String options, String message) {
        Run.of("fit " + DATA + " --unit unit --time time " + options).refused(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "1,3,1,2,3|Unit '1' has period 3 more than once",
                "1,5,1,two,3|line 6, column 'x1': 'two' is not a number",
                "1,5,1,2d,3|'2d' is not a number",
                "1,5,1,Inf,3|'Inf' is not a number",
                "1,5,1,1e200,3|too large",
                "1,5,1,2|line 6 has 4 cells",
                "1,5,1,2,3,4|line 6 has 6 cells",
                ",5,1,2,3|line 6, column 'unit': the unit is missing",
                "1,May,1,2,3|'May' is not a period",
                "1,5,1,2,\"3|line 6: a quote is not closed",
                "subtotal|line 6: 'subtotal' is not a full row"
            })
    void rowsOnBothEngines(String line, String message) {
        for (String engine : List.of("local", "spark")) {
            Path out = Scratch.path("result");
            Run.of("fit " + withLine(6, line) + Panels.COLUMNS + "--out " + out + Outside.engine(engine))
                    .refused(message);
            assertThat(out).doesNotExist();
        }
    }

    @Test
    void aLineIsNamedRightlyInALaterPieceOfALargeFile() {
        List<String> lines = Panels.linear(4_000, 20, 0, 1);
        lines.set(70_000, "3500,20,oops,1,1");
        Run.of("fit " + Scratch.csv(lines) + Panels.COLUMNS).refused("line 70001, column 'y'");
    }

    @Test
    void files() {
        Run.of("fit nowhere.csv" + Panels.COLUMNS).refused("nowhere.csv does not exist");
        Run.of("fit " + Scratch.file("e.csv", "") + Panels.COLUMNS).refused("is empty");
        Run.of("fit " + Scratch.csv(LINES.subList(0, 1)) + Panels.COLUMNS).refused("has no rows");
        Run.of("fit " + Scratch.file("p.parquet", "PAR1 and no more") + Panels.COLUMNS)
                .refused("not a whole Parquet file");
        Run.of("fit " + DATA + Panels.COLUMNS + "--known-groups " + Panels.trueGroups(11))
                .refused("no row for unit '12'");
    }

    @Test
    void anOutputFolderIsReplacedOnlyOnRequestAndOnlyIfItIsOurs() throws IOException {
        Output first = Output.fit(DATA + Panels.COLUMNS + "--groups 1");
        String again = "fit " + DATA + Panels.COLUMNS + "--groups 2 --out " + first.folder();
        Run.of(again).refused("already exists", "--overwrite");
        Run.of(again.replace("x1,x2", "x1,unit") + " --overwrite").refused("absorbed");
        assertThat(first.estimates()).hasSize(2);
        Run.of(again + " --overwrite").succeeded();
        assertThat(first.estimates()).hasSize(4);
        Path notes = Files.writeString(first.folder().resolve("notes.txt"), "mine");
        Run.of(again + " --overwrite").refused("did not write");
        assertThat(notes).hasContent("mine");
    }
}

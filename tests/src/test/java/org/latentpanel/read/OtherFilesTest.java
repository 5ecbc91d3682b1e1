package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.delta.kernel.internal.deletionvectors.Base85Codec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.zip.CRC32;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Delta tables, patterns, and files from other programs. */
class OtherFilesTest {
    private static final String MODEL = " --unit id --time t --y y --groups 1 --x x";
    private static final String DELTA = MODEL.replace("id", "u");

    private static int count(Output fit, String name) {
        return fit.json().at("/sample/" + name).asInt();
    }

    @Test
    void aDeltaTableIsReadFromItsCheckpointAndWithItsAddedColumn() {
        assertThat(count(Output.fit(Run.sample("files/delta-cleaned") + DELTA + Outside.engine("spark")), "rowsRead"))
                .isEqualTo(480);
        Output fit = Output.fit(Run.sample("files/delta-added-column") + DELTA + ",z");
        assertThat(count(fit, "missingByTerm/z"))
                .isPositive()
                .isEqualTo(count(fit, "rowsRead") - count(fit, "observations"));
        Run.of("fit " + Run.sample("files/delta-cleaned") + "/*.parquet" + MODEL)
                .refused("is a Delta table");
    }

    /**
     * The log is written here from the Delta protocol: x and y have swapped names, and rows 3, 4 and 200 are deleted.
     */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void deletionVectorsMappedColumnsAndPartitionsAreHonoured(boolean inline) throws IOException {
        Path table = Scratch.path("mapped table");
        Path file = Files.copy(
                Run.sample("files/base.parquet"),
                Files.createDirectories(table.resolve("_delta_log")).resolveSibling("a b.parquet"));
        var bitmap = org.roaringbitmap.RoaringBitmap.bitmapOf(3, 4, 200);
        ByteBuffer bytes = ByteBuffer.allocate((16 + bitmap.serializedSizeInBytes() + 3) / 4 * 4)
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(1681511377)
                .putLong(1)
                .putInt(0);
        bitmap.serialize(bytes);
        int size = 16 + bitmap.serializedSizeInBytes();
        var checksum = new CRC32();
        checksum.update(bytes.array(), 0, size);
        var id = new UUID(1, 2);
        Files.write(
                table.resolve("deletion_vector_" + id + ".bin"),
                ByteBuffer.allocate(size + 9)
                        .put((byte) 1)
                        .putInt(size)
                        .put(bytes.array(), 0, size)
                        .putInt((int) checksum.getValue())
                        .array());
        String vector = inline
                ? "'i','pathOrInlineDv':'" + Base85Codec.encodeBytes(bytes.array()) + "'"
                : "'u','offset':1,'pathOrInlineDv':'" + Base85Codec.encodeUUID(id) + "'";
        List<String> stored = List.of("id", "t", "x", "y", "part");
        List<String> names = List.of("id", "t", "y", "x", "site");
        String fields = String.join(
                ",",
                Lists.of(
                        5,
                        j -> Text.format(
                                "{'name':'%s','type':'%s','nullable':true," + "'metadata':{'delta.columnMapping.id'"
                                        + ":%d," + "'delta.columnMapping.physicalName':'%s'}}",
                                names.get(j), j == 4 ? "string" : "double", j + 1, stored.get(j))));
        Files.writeString(
                table.resolve("_delta_log/00000000000000000000.json"),
                Text.format(
                        """
        {"protocol":{"minReaderVersion":3,"minWriterVersion":7,"readerFeatures":%1$s,"writerFeatures":%1$s}}
        {"metaData":{"id":"a","format":{"provider":"parquet","options":{}},"partitionColumns":["site"],\
        "configuration":{"delta.columnMapping.mode":"name"},"schemaString":"%2$s"}}
        {"add":{"path":"a%%20b.parquet","partitionValues":{"part":"north"},"size":%3$d,"modificationTime":1,\
        "dataChange":true,"deletionVector":{"storageType":%4$s,"sizeInBytes":%5$d,"cardinality":3}}}
        """,
                        "[\"deletionVectors\",\"columnMapping\"]",
                        ("{'type':'struct','fields':[" + fields + "]}").replace("'", "\\\""),
                        Files.size(file),
                        vector.replace("'", "\""),
                        size));
        List<String> rows = new ArrayList<>(Lists.map(
                Outside.spark()
                        .read()
                        .parquet(Run.sample("files/base.parquet").toString())
                        .select("id", "t", "x", "y")
                        .collectAsList(),
                row -> row.mkString(",")));
        List.of(200, 4, 3).forEach(row -> rows.remove((int) row));
        rows.add(0, "id,t,y,x");
        assertThat(Output.fit(table.toString().replace(' ', '~') + MODEL + " --where site==\"north\"")
                        .estimatesAndErrors())
                .containsExactly(Output.fit(Scratch.csv(rows) + MODEL).estimatesAndErrors(), within(1e-12));
    }

    @Test
    void aPatternReadsWhatItMatchesAndAColonInTheOutputIsAllowed() throws IOException {
        Path folder = Files.createDirectories(Scratch.path("some"));
        Files.copy(Run.sample("files/base.parquet"), folder.resolve("a.parquet"));
        Files.writeString(folder.resolve("notes.txt"), "not a table");
        Path out = Scratch.path("run-12:30");
        Run.of("fit " + folder + "/*.parquet" + MODEL + Outside.engine("spark") + " --format parquet --out " + out)
                .succeeded();
        assertThat(Csv.read(out.resolve("coefficients.csv")).numbers("estimate"))
                .containsExactly(
                        Output.fit(Run.sample("files/base.parquet") + MODEL).estimates(), within(1e-12));
        Run.of("fit " + folder + "/*.orc" + MODEL).refused("does not exist");
        Run.of("fit " + folder + "/**/*.parquet" + MODEL).refused("Name the folder");
        Run.of("fit a.parquet b.parquet" + MODEL).refused("needs quotes");
    }

    @Test
    void theLegacyCalendarIsConverted() {
        SparkSession spark = Outside.spark().newSession();
        spark.conf().set("spark.sql.parquet.datetimeRebaseModeInWrite", "LEGACY");
        Path data = Scratch.path("old.parquet");
        spark.range(40)
                .selectExpr("id % 4 as id", "make_date(1400 + id div 4, 1, 1) as t", "sin(id) as y", "cos(3 * id) as x")
                .write()
                .parquet(data.toString());
        assertThat(Output.fit(data + MODEL).summary()).contains("1400-01-01 to 1409-01-01");
    }

    @Test
    void filesFromRAreReadOrRefusedWithAConversionThatWorks() {
        Path stem = Scratch.path("r");
        Outside.r("haven", Text.format("""
        d <- read.csv('%s'); f <- function(end) paste0('%s', end)
        write.table(d, f('.txt')); write.table(d, f('.tsv'), sep = '\\t', quote = FALSE)
        write_sav(d, f('.sav')); write_xpt(d, f('.xpt'), name = 'd'); write_sas(d, f('.sas7bdat'))
        saveRDS(d, f('.rds')); save(d, file = f('.rda')); show(0)
        """, Run.sample("files/base.csv"), stem));
        double[] right = Output.fit(Run.sample("files/base.csv") + MODEL).estimates();
        var script = new StringBuilder();
        List<String> foreign = List.of(".sav", ".xpt", ".sas7bdat", ".rds", ".rda");
        for (String end : foreign) {
            Run run = Run.of("fit " + stem + end + MODEL);
            run.refused("Convert it in R: ");
            script.append(run.err()
                            .strip()
                            .replaceAll(".*in R: |\\.$", "")
                            .replace("FILE", "'" + stem + end + "'")
                            .replace("data.csv", stem + end + ".csv"))
                    .append('\n');
        }
        Outside.r("haven", script + "show(0)");
        for (String end : Lists.concat(List.of(".txt", ".tsv"), Lists.map(foreign, one -> one + ".csv"))) {
            assertThat(Output.fit(stem + end + MODEL).estimates()).as(end).containsExactly(right, within(1e-9));
        }
        Run.of("fit " + Scratch.file("a.feather", "ARROW1\0\0rest") + MODEL).refused("Feather", "read_feather");
    }

    @Test
    void aWholeParquetFileThatCannotBeDecodedIsNotCalledDamaged() {
        assertThat(ParquetSource.failure("a", new UnsupportedOperationException("an encoding")))
                .hasMessageContaining("If other programs read it")
                .hasMessageNotContaining("not a whole");
    }
}

package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.Lists;
import org.latentpanel.api.LatentPanel;
import org.latentpanel.api.PanelModel;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Folders, types and workbooks that hold the same rows as a plain file, or must be refused. */
class AwkwardFilesTest {
    private static final String MODEL = " --unit id --y y --x lag(y),x --groups 2 --refine none ";
    private static final Output BASE = Output.fit(file("base.csv") + MODEL + "--time t");

    private static Path file(String name) {
        return Run.sample("files/" + name);
    }

    private static void assertLikeBase(Output fit) {
        assertThat(fit.estimates()).containsExactly(BASE.estimates(), within(1e-4));
        assertThat(fit.json().at("/sample/rowsRead").asInt()).isEqualTo(720);
    }

    @ParameterizedTest
    @CsvSource({
        "base.parquet,t",
        "mixed,t",
        "case,t",
        "hourly-spring,date",
        "hourly-fall,date",
        "london,date",
        "part-utf8,t",
        "part-csv,t",
        "nanos.parquet,date",
        "cjk57.xlsx,date",
        "iso.xlsx,date",
        "merged.xlsx,t"
    })
    void bothEnginesReadTheSameRows(String name, String time) {
        Output local = Output.fit(file(name) + MODEL + "--time " + time);
        assertLikeBase(local);
        Output.fit(file(name) + MODEL + "--time " + time + Outside.engine("spark"))
                .assertAgreesWith(local);
    }

    @Test
    void theMachinesZoneDoesNotMatter() {
        for (String name : List.of("hourly-spring", "hourly-fall")) {
            String command = "fit " + file(name) + MODEL + "--time date";
            Run inNewYork = Run.process(new ProcessBuilder(
                    Lists.concat(Run.java("-Duser.timezone=America/New_York"), List.of(Run.words(command)))));
            assertThat(inNewYork.succeeded().out()).isEqualTo(Run.of(command).out());
        }
        assertThat(Run.of("fit " + file("london") + MODEL + "--time date").err())
                .contains("--time-zone");
        Output named = Output.fit(file("london") + MODEL + "--time date --time-zone Europe/London");
        assertLikeBase(named);
        assertThat(named.run().err()).doesNotContain("--time-zone");
    }

    @Test
    void foldersGiveNamesAndHideUnfinishedFiles() {
        assertThat(Output.fit(file("part-utf8") + MODEL + "--time t").groups()).containsKey("Côte0");
        Output copying = Output.fit(file("copying") + MODEL + "--time t");
        assertThat(copying.run().err()).contains("b.csv._COPYING_");
        copying.assertAgreesWith(Output.fit(file("copying/a.csv") + MODEL + "--time t"));
    }

    @Test
    void aDeltaTableIsItsLiveRows() throws IOException {
        assertThat(Output.fit(file("delta") + MODEL + "--time t")
                        .json()
                        .at("/sample/rowsRead")
                        .asInt())
                .isEqualTo(480);
        Path table = Scratch.path("delta");
        org.apache.commons.io.FileUtils.copyDirectory(file("delta").toFile(), table.toFile());

        Files.delete(table.resolve("_delta_log/00000000000000000000.json"));
        Run.of("fit " + table + MODEL + "--time t").refused("log cannot be read", "format(\"delta\")");
    }

    @ParameterizedTest
    @CsvSource({
        "metadata/v1.metadata.json,Iceberg",
        ".hoodie/hoodie.properties,Hudi",
        "_spark_metadata/0,stream",
        "_delta_log/x,Delta"
    })
    void otherTableFormatsAndTheirPartsAreRefused(String marker, String name) throws IOException {
        Path table = Scratch.path("table");
        new LocalStorage().create(table.resolve(marker).toString()).close();
        Path part = Files.createDirectories(table.resolve("data/day=1"));
        Files.copy(file("base.parquet"), part.resolve("a.parquet"));
        Run.of("fit " + table + MODEL + "--time t").refused(name);
        Run.of("fit " + part + MODEL + "--time t").refused(name);
    }

    @Test
    void whatCannotBeReadIsNamed() {
        for (String engine : List.of("local", "spark")) {
            Run.of("fit " + file("drift") + MODEL + "--time t" + Outside.engine(engine))
                    .refused("b.parquet lacks the column 'x'");
        }
        Run.of("fit " + file("brotli.parquet") + MODEL + "--time t").refused("BROTLI", "snappy");
        Run.of("fit " + file("formula-zero.xlsx") + MODEL + "--time date").refused("row 2", "never calculated");
    }

    private static Dataset<Row> typed() {
        return Outside.spark()
                .read()
                .parquet(file("base.parquet").toString())
                .selectExpr(
                        "concat('é:', id) as id",
                        "cast(t as short) as t",
                        "cast(y as decimal(30, 8)) as y",
                        "cast(x as decimal(9, 5)) as x",
                        "if(t = 3, null, x) as holes",
                        "array(x) as list",
                        "timestamp_seconds(t * 3600) as instant",
                        "cast(cast(date as string) as timestamp_ntz) as clock");
    }

    @ParameterizedTest
    @CsvSource({"parquet,gzip,PARQUET_2_0,instant", "parquet,zstd,PARQUET_1_0,clock", "orc,zlib,PARQUET_1_0,instant"})
    void sparksTypesAndPartitionsAreRead(String format, String codec, String version, String time) {
        Path table = Scratch.path("typed");
        typed().write()
                .format(format)
                .partitionBy("id")
                .option("compression", codec)
                .option("parquet.writer.version", version)
                .option("parquet.page.row.count.limit", "10")
                .option("parquet.enable.dictionary", codec.equals("zstd"))
                .save(table.toString());
        Output fit = Output.fit(table + MODEL + "--decimal comma --time " + time);
        assertLikeBase(fit);
        assertThat(fit.groups()).containsKey("é:u00");
        Output holes = Output.fit(table + " --unit id --time t --y y --x holes --groups 1");
        holes.assertAgreesWith(Output.fit(table + " --unit id --time t --y y --x x --groups 1 --where t!=3"));
        Run.of("fit " + table + " --unit id --time t --y y --x list").refused("'list'", "Cast it");
    }

    @Test
    void aTypedDecimalHasNoLocale() {
        PanelModel model = LatentPanel.of("id", "instant")
                .y("y")
                .x("lag(y)", "x")
                .groups(2)
                .option("refine", "none")
                .option("decimal", "comma")
                .fit(typed());
        assertThat(model.coefficients().collectAsList().stream()
                        .mapToDouble(row -> row.<Double>getAs("estimate"))
                        .toArray())
                .containsExactly(BASE.estimates(), within(1e-4));
    }

    @Test
    void transformEvaluatesItsInputOnce() {
        PanelModel model = LatentPanel.of("id", "t").y("y").x("x").groups(2).fit(typed());
        for (Dataset<Row> input : List.of(
                typed().repartition(3).sample(0.8, 1),
                typed().where("java_method('java.lang.Math', 'random') < '0.8'"))) {
            Dataset<Row> fitted = model.transform(input);
            assertThat(fitted.count()).isBetween(500L, 650L);
            assertThat(fitted.where("fitted is null or abs(y - fitted - residual) > 1e-9")
                            .count())
                    .isZero();
        }
    }
}

package org.latentpanel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.api.LatentPanel;
import org.latentpanel.api.PanelModel;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** Specifications as economists type them. The figures are those of R's lm on the true groups. */
class TypedRegressionTest {
    private static final String BASE = table("base.csv") + " --unit id --time year --y y ";

    private static Path table(String name) {
        return Run.sample("tables/" + name);
    }

    private static double[] slopes(String arguments, String term) {
        return Arrays.stream(Output.fit(arguments + " --refine none")
                        .table("coefficients")
                        .where("term", term)
                        .numbers("estimate"))
                .sorted()
                .toArray();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "base.csv|--unit id --time year --x x --weight-by w|0.4755|1.4734",
                "base.csv|--unit id --time year --x x,factor(regime)|0.4397|1.5015",
                "base.csv|--unit id --time year --x x,i.regime|0.4397|1.5015",
                "base.csv|--unit id --time year --x x --effects twoway|0.4551|1.5269",
                "base.csv|--unit region,sector --time year --x x|0.4435|1.5058",
                "text-time.csv|--unit id --time span --x x|0.4435|1.5058",
                "text-time.csv|--unit id --time fy --x x|0.4435|1.5058",
                "text-time.csv|--unit id --time wave --x x|0.4435|1.5058",
                "text-time.csv|--unit id --time mon --x x|0.4435|1.5058",
                "text-time.csv|--unit id --time qf --x x|0.4435|1.5058",
                "year-end-dates.csv|--unit id --time datadate --x x,lag(x)|0.4300|1.4978"
            })
    void tables(String name, String options, double low, double high) {
        assertThat(slopes(table(name) + " --y y " + options, "x"))
                .containsExactly(new double[] {low, high}, within(5e-5));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "weo.xls|--wide --unit ISO --series WEO~Subject~Code|0.4422|5e-5",
                "oecd-long.csv|--unit REF_AREA --time TIME_PERIOD --series MEASURE|0.4435|5e-5",
                "eurostat.tsv|--wide --unit geo --series na_item|0.44|5e-3"
            })
    void downloads(String name, String options, double low, double tolerance) {
        String arguments = table(name) + " --y OUT --x INP " + options;
        double[] found = slopes(arguments, "INP");
        assertThat(found[0]).isCloseTo(low, within(tolerance));
        assertThat(found[1]).isCloseTo(1.5058, within(5e-5));
        Output.fit(arguments + Outside.engine("spark")).assertAgreesWith(Output.fit(arguments));
    }

    @Test
    void periodsKeepTheirMeaning() {
        assertThat(Output.fit(table("fiscal-year.csv") + " --unit id --time fy --y y --x x,lag(x)")
                        .json()
                        .at("/sample/step")
                        .asText())
                .doesNotContain("month");
        Run.of("fit " + table("uneven-waves.csv") + " --unit id --time year --y y --x x,lag(x)")
                .refused("--frequency wave");
        assertThat(slopes(
                        table("uneven-waves.csv")
                                + " --unit id --time year --y y --x x,lag(x) --frequency wave --groups 2",
                        "x"))
                .containsExactly(
                        inR(
                                "stats",
                                table("uneven-waves.csv"),
                                "show(sapply(split(d, d$id > 10), function(g) coef(lm(y ~ x + lx + factor(id),"
                                        + " g))['x']))"),
                        within(1e-9));
    }

    @Test
    void adviceNamesTheWayOut() {
        Run.of("fit " + BASE + "--x x,factor(year)").refused("--effects twoway");
        Run.of("fit " + BASE + "--x x+z").refused("x,z", "(x+z)");
        Run.of("fit " + BASE + "--x log(count)").refused("--where");
        String labelled = table("labelled.dta") + " --unit id --time year --y y --x x,";
        assertThat(Output.fit(labelled + "rf").run().err()).contains("factor(rf)");
        assertThat(Output.fit(labelled + "factor(rf)").run().err()).doesNotContain("value labels");
    }

    private static double[] inR(String library, Path data, String script) {
        return Outside.r(
                library,
                "d <- read.csv('" + data + "'); d$lx <- ave(d$x, d$id, FUN = function(v) c(NA, head(v, -1)))\n"
                        + script);
    }

    private static double[] estimatesAndErrors(String arguments) {
        return Output.fit(arguments + " --groups 1").estimatesAndErrors();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "--x x^2,x:z,log(1+count),asinh(z) --vcov classical|I(x^2) + I(x*z) + log(1+count) + asinh(z) +"
                        + " factor(id), d|vcov(m)",
                "--x L.x,log(count) --where count>0&year>2005 --vcov robust|lx + log(count) + factor(id),"
                        + " subset(d, count > 0 & year > 2005)|vcovHC(m, 'HC1')",
                "--x x,z --weight-by w --vcov classical --effects twoway|x + z + factor(id) + factor(year), d,"
                        + " weights = w|vcov(m)",
                "--x x,z --weight-by w --vcov robust --effects trend|x + z + factor(id) * year, d, weights ="
                        + " w|vcovHC(m, 'HC1')",
                "--x x,z --weight-by w --cluster-by region|x + z + factor(id), d, weights = w|vcovCL(m,"
                        + " d$region, type = 'HC1')",
                "--x x,z --cluster-by year|x + z + factor(id), d|vcovCL(m, d$year, type = 'HC1')"
            })
    void equalsLmAndSandwich(String options, String model, String covariance) {
        double[] ours = estimatesAndErrors(BASE + options);
        assertThat(ours)
                .containsExactly(
                        inR(
                                "sandwich",
                                table("base.csv"),
                                "m <- lm(y ~ %s); k <- 1 + 1:%d; show(c(coef(m)[k], sqrt(diag(%s))[k]))"
                                        .formatted(model, ours.length / 2, covariance)),
                        within(1e-9));
    }

    @Test
    void sharedShocksWidenTheErrors() {
        String arguments = table("regional-shocks.csv") + " --unit id --time year --y y --x x ";
        assertThat(estimatesAndErrors(arguments + "--cluster-by region"))
                .containsExactly(new double[] {1.1744, 0.0490}, within(5e-5));
        assertThat(estimatesAndErrors(arguments + "--vcov driscoll-kraay --bandwidth 3"))
                .containsExactly(
                        inR(
                                "plm",
                                table("regional-shocks.csv"),
                                "m <- plm(y ~ x, d, index = c('id', 'year')); show(c(coef(m), sqrt(vcovSCC(m,"
                                        + " maxlag = 2))))"),
                        within(1e-9));
    }

    @Test
    void unitsHaveLabelsAndOneUnicodeForm() {
        List<String> lines = Panels.edit(
                Panels.linear(12, 20, 0, 1),
                cells -> cells[0] = (Integer.parseInt(cells[1]) % 2 == 0
                                ? "\u00e9"
                                : Normalizer.normalize("\u00e9", Normalizer.Form.NFD))
                        + cells[0]);
        assertThat(Output.fit(Scratch.csv(lines) + Panels.COLUMNS).groups())
                .hasSize(12)
                .containsKey("\u00e91");
        Output labelled = Output.fit(table("weo.xls") + " --wide --unit ISO --label Country --y OUT --x INP");
        assertThat(labelled.table("units").map("unit", "label")).containsEntry("AXX", "Land 1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "linear-1",
                "gmm-2",
                "cointegrated-1",
                "common-trends-1",
                "ecm-1",
                "time-varying-1",
                "interactive-1"
            })
    void aConditionEqualsTheSubsetInEveryModel(String design) {
        String arguments = Simulated.fitArguments(design, 30, 40);
        String[] parts = arguments.split(" ", 2);
        List<String> kept = Scratch.read(Path.of(parts[0]))
                .lines()
                .filter(line -> !line.startsWith("7,"))
                .toList();
        assertThat(Output.fit(arguments + "--where unit!=7").estimates())
                .containsExactly(Output.fit(Scratch.csv(kept) + " " + parts[1]).estimates(), within(1e-8));
    }

    @Test
    void gmmWithPeriodEffectsIgnoresAShockToAll() {
        String[] parts = Simulated.fitArguments("gmm-2", 60, 15).split(" ", 2);
        List<String> lines = Scratch.read(Path.of(parts[0])).lines().toList();
        int outcome = List.of(lines.get(0).split(",")).indexOf("y");
        Path shocked = Scratch.csv(Panels.edit(
                lines,
                cells -> cells[outcome] = Double.toString(
                        Double.parseDouble(cells[outcome]) + 3 * Math.sin(Integer.parseInt(cells[1])))));
        String options = " " + parts[1] + "--effects twoway --groups 3";
        assertThat(Output.fit(shocked + options).estimates())
                .containsExactly(Output.fit(parts[0] + options).estimates(), within(1e-6));
    }

    @Test
    void theApiTakesItAllAndPredicts() {
        Dataset<Row> data = Outside.spark()
                .read()
                .option("header", true)
                .option("inferSchema", true)
                .csv(table("base.csv").toString());
        PanelModel model = LatentPanel.of("region,sector", "year")
                .y("y")
                .x("x", "factor(regime)")
                .option("where", "year>2002")
                .option("weight-by", "w")
                .option("cluster-by", "sector")
                .fit(data);
        Output expected = Output.fit(table("base.csv")
                + " --unit region,sector --time year --y y --x x,factor(regime) --where year>2002"
                + " --weight-by w --cluster-by sector");
        assertThat(model.coefficients().collectAsList().stream()
                        .mapToDouble(row -> row.<Double>getAs("std_error"))
                        .toArray())
                .containsExactly(expected.errors(), within(1e-9));
        Row sums = model.transform(data)
                .selectExpr("count(fitted)", "sum(w * residual)")
                .first();
        assertThat(sums.getLong(0)).isEqualTo(360);
        assertThat(sums.getDouble(1)).isCloseTo(0, within(1e-8));
    }

    @Test
    void describeGivesTheMeansOfTheUnitsMeans() {
        Output fit = Output.fit(BASE + "--x x --where year>2004 --describe lag(z,6),factor(regime)");
        Csv first = fit.table("describe").where("group", fit.groups().get("1"));
        assertThat(first.texts("term")).containsExactly("lag(z,6)", "regime=fix", "regime=float", "regime=peg");
        double[] expected = inR(
                "stats",
                table("base.csv"),
                "d <- subset(d, id <= 10); m <- with(subset(d, year <= 2014), tapply(z, id, mean));"
                        + " show(c(mean(m), prop.table(table(d$regime[d$year > 2004])), sd(m)))");
        assertThat(first.numbers("mean")).containsExactly(Arrays.copyOf(expected, 4), within(1e-12));
        assertThat(first.numbers("std_dev")[0]).isCloseTo(expected[4], within(1e-12));
        assertThat(fit.estimates())
                .containsExactly(Output.fit(BASE + "--x x --where year>2004").estimates());
    }
}

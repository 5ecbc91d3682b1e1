package org.latentpanel.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.read.Input;
import org.latentpanel.read.Sources;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Filters, terms and names give the sample that was meant, or a refusal whose advice works. */
class MeantSampleTest {
    private static final String MODEL = " --unit u --time year --y y --groups 1 ";

    private static int rows(String arguments) {
        return Output.fit(arguments).json().get("observations").asInt();
    }

    private static String file(String name) {
        return Run.sample("samples/" + name) + MODEL;
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            quoteCharacter = '\'',
            value = {
                "year-dummies.csv; --where year>2005; 180",
                "year-dummies.csv; --where `2005`==0; 330",
                "terms.csv; --where 2002<year&year<2008; 150",
                "terms.csv; --where x>0|!(year==2008); 341",
                "terms.csv; --where x>0|(!year)==2008; 165",
                "r-na-factor.csv; --missing NA --where region!=\"EU\"; 180"
            })
    void aFilterKeepsTheRowsThatItNames(String name, String flags, int count) {
        assertThat(rows(file(name) + "--x x " + flags)).isEqualTo(count);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "2002<year<2008; a<b & b<c",
                "year!=2008:2009; range",
                "x>0|!year==2008; !(a==b)",
                "x^2^3>1; a^(b^c)",
                "!x+1>0; !(a==b)",
                "s#c.x>0; i.a#c.b"
            })
    void twoReadingsAreRefused(String condition, String advice) {
        Run.of("fit " + file("terms.csv") + "--x x --where " + condition).refused("two readings", advice);
    }

    @Test
    void statasInteractionsNeedTheirPrefixes() {
        String fit = file("terms.csv") + "--x ";
        Run.of("fit " + fit + "x,x#z").refused("two readings", "c.a#c.b");
        assertThat(Output.fit(fit + "x,c.x#c.z#c.L.z").estimates())
                .containsExactly(Output.fit(fit + "x,x*z*lag(z)").estimates());
        assertThat(Output.fit(fit + "i.s#c.x").estimates())
                .containsExactly(Output.fit(fit + "factor(s):x").estimates());
    }

    @Test
    void aLiteralIsALiteral() {
        List<String> lines =
                Scratch.read(Run.sample("samples/terms.csv")).lines().toList();
        Path dummies = Scratch.csv(Lists.of(
                lines.size(),
                row -> lines.get(row) + (row == 0 ? ",1,2,0.5,-1" : "," + row % 2 + "," + row % 3 + ",7,9")));
        String terms = "--x x,z^2,log(1+z),0.5*x^-1";
        assertThat(Output.fit(dummies + MODEL + terms).estimates())
                .containsExactly(Output.fit(file("terms.csv") + terms).estimates());
        assertThat(Output.fit(dummies + MODEL + "--x x,2").estimates())
                .containsExactly(Output.fit(dummies + MODEL + "--x x,`2`").estimates());
    }

    @Test
    void missingMeansTheSameInTextAndHidesNoUnreadableCell() {
        Csv terms = Csv.read(Run.sample("samples/terms.csv"));
        int filled = (int)
                terms.texts("region").stream().filter(text -> !text.isEmpty()).count();
        assertThat(List.of("!missing(region)", "region!=\"\""))
                .allMatch(condition -> rows(file("terms.csv") + "--x x --where " + condition) == filled);
        assertThat(Output.fit(file("terms.csv") + "--x x,factor(s)")
                        .table("coefficients")
                        .texts("term"))
                .noneMatch(term -> term.contains("-0"));
        assertThat(Output.fit(file("r-na-factor.csv") + "--x x --where region!=\"EU\"")
                        .summary())
                .contains("Namibia", "--missing 'NA'");
        assertThat(Output.fit(file("r-na-factor.csv") + "--x x:factor(region) --missing NA")
                        .table("coefficients")
                        .texts("term"))
                .noneMatch(term -> term.contains("NA"));
        for (String condition : List.of("!missing(z)", "!missing(log(z))", "z>0")) {
            Run.of("fit " + file("flagged.csv") + "--x x,z --where " + condition)
                    .refused("line 2", "is not a number");
        }
        assertThat(rows(file("flagged.csv") + "--x x --where !missing(z)")).isEqualTo(360);
    }

    @Test
    void numbersNearACodeOrABoundAreThemselvesAndAProductKeepsItsFirstLevel() {
        String arguments = Scratch.csv(Panels.edit(
                        Panels.linear(10, 6, 0, 1),
                        cells -> cells[4] = List.of("0.99999999", "1", "100000000", "99999999", "0.1", "1e-50")
                                .get(Integer.parseInt(cells[1]) - 1)))
                + " --unit unit --time time --y y --groups 1 --x ";
        assertThat(rows(arguments + "x1 --where x2<1&x2>0")).isEqualTo(30);
        assertThat(rows(arguments + "x1,x2 --missing 99999999")).isEqualTo(50);
        assertThat(Output.fit(file("terms.csv") + "--x factor(s):x:z").estimates())
                .containsExactly(
                        Output.fit(file("terms.csv") + "--x x:z:factor(s)").estimates(), within(1e-10));
    }

    @Test
    void aBlankUnitIsRefusedWithAFilterThatWorks() {
        String arguments = Run.sample("samples/blank-code.csv") + " --unit Code --time Year --y y --x x --groups 1";
        Run.of("fit " + arguments).refused("--where '!missing(Code)'");
        assertThat(rows(arguments + " --where !missing(Code)"))
                .isEqualTo(Csv.read(Run.sample("samples/blank-code.csv")).texts("Code").stream()
                        .filter(code -> !code.isEmpty())
                        .count());
    }

    @Test
    void namesThatLookAlikeAndTotalsAmongCountriesAreNamed() {
        List<String> names = List.of("", "FRA", "DEU", "ITA", "ESP", "USA", "usa", "KOR", "KOR.", "WLD", "OWID_WRL");
        String arguments = Scratch.csv(Panels.edit(
                        Panels.linear(10, 6, 0, 1), cells -> cells[0] = names.get(Integer.parseInt(cells[0]))))
                + Panels.COLUMNS + "--groups 1";
        assertThat(Output.fit(arguments).summary())
                .contains("'KOR' and 'KOR.'; 'USA' and 'usa'", "--where 'unit!=\"OWID_WRL\" & unit!=\"WLD\"'");
        assertThat(Output.fit(arguments + " --where unit!=\"OWID_WRL\"~&~unit!=\"WLD\"")
                        .summary())
                .contains("8 units")
                .doesNotContain("total");
    }

    /** A random expression, without regard to how it will bind. */
    private static String expression(Random random, int depth) {
        Function<String, String> pick = choices -> choices.split(" ")[random.nextInt(choices.split(" ").length)];
        Supplier<String> number = () -> pick.apply("a b a b 1 2 0.5 -a abs(b) a^2 -b^2 (a-b) a*b a+1 b/2 2-a-b");
        if (depth == 0) {
            return switch (random.nextInt(6)) {
                case 0 -> "text" + pick.apply("== !=") + pick.apply("\"p\" \"q\"");
                case 1 -> "missing(" + pick.apply("a b text a+b") + ")";
                default -> number.get() + " " + pick.apply("< <= > >= == !=") + " " + number.get();
            };
        }
        String left = expression(random, depth - 1);
        return switch (random.nextInt(8)) {
            case 0 -> "!" + left;
            case 1 -> "!(" + left + ")";
            case 2 -> left + " " + pick.apply("== <") + " " + expression(random, 0);
            case 3 -> "(" + left + ") " + pick.apply("& | ==") + " (" + expression(random, depth - 1) + ")";
            default -> left + " " + pick.apply("& |") + " " + expression(random, depth - 1);
        };
    }

    @Test
    void randomFiltersKeepTheRowsOfSubsetInROrAreRefused() {
        var random = new Random(1);
        Supplier<String> cell = () -> random.nextInt(6) == 0 ? "NA" : "" + (random.nextInt(5) - 2);
        Path data = Scratch.csv(Lists.of(
                61,
                row -> row == 0
                        ? "u,year,y,a,b,text,1,2"
                        : row + ",1," + row + "," + cell.get() + "," + cell.get() + ","
                                + List.of("p", "q", "r", "NA", "").get(random.nextInt(5)) + ",9,9"));
        List<String> conditions = Lists.of(400, i -> expression(random, i % 4));
        double[] sums = Outside.r(
                "base",
                "d <- read.csv('" + data + "', na.strings = c('NA', '')); missing <- is.na\nfor (e in readLines('"
                        + Scratch.csv(conditions)
                        + "')) show(tryCatch(sum(sqrt(subset(d, eval(str2lang(e)))$y)), error = function(e) -1))");
        Settings settings = Settings.of(Map.of("unit", "u", "time", "year", "missing", "NA"));
        var storage = new LocalStorage();
        PanelColumns table = PanelColumns.of(
                Sources.open(LocalEngine.sequential(), storage, Input.locate(storage, data.toString()), "u", settings)
                        .orElseThrow(),
                settings);
        int read = 0;
        for (int i = 0; i < sums.length; i++) {
            try {
                RowRules rules = ModelOptions.rowRules(
                        settings.with(ModelOptions.WHERE, conditions.get(i)),
                        table.columns(Map.of()),
                        List.of(new Term.Column("y")));
                RawPanel raw = table.read(rules.columns(), rules, false);
                double sum = raw.units().collect().stream()
                        .flatMapToDouble(series ->
                                Arrays.stream(rules.evaluate(new Term.Frame(series, raw.columns(), raw.calendar()))
                                        .complete()
                                        .outcome()))
                        .map(Math::sqrt)
                        .sum();
                assertThat(sum).as(conditions.get(i)).isCloseTo(sums[i], within(1e-9));
                read++;
            } catch (InputException refusal) {
                assertThat(refusal).as(conditions.get(i)).hasMessageMatching(".*(two readings|with the text).*");
            }
        }
        assertThat(read).isGreaterThan(250);
    }
}

package org.latentpanel.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Lists;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Units;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Line;
import org.latentpanel.results.TextTable;
import org.latentpanel.results.UnitTable;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;
import org.latentpanel.write.ResultJson;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.print.PrintOptions;

/** The page in Chromium, opened from disk. */
class ReportTest {
    private static final String SCRIPT = "<script>document.title='run'</script>";
    private static final Path DOWNLOADS = Scratch.path("downloads");
    private static ChromeDriver browser;

    private static File program(String name) {
        Optional<File> found = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, name))
                .filter(File::canExecute)
                .findFirst();
        assumeTrue(found.isPresent(), name + " is absent");
        return found.orElseThrow();
    }

    @BeforeAll
    static void start() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(program("chromium"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--window-size=1100,900");
        options.setExperimentalOption(
                "prefs",
                Map.of(
                        "download.default_directory",
                        DOWNLOADS.toString(),
                        "profile.default_content_setting_values.automatic_downloads",
                        1));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        browser = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(program("chromedriver"))
                        .build(),
                options);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.quit();
        }
    }

    private static List<String> texts(String selector) {
        return browser.findElements(By.cssSelector(selector)).stream()
                .filter(WebElement::isDisplayed)
                .map(WebElement::getText)
                .toList();
    }

    /** The captions of the charts, all of which must be drawn without an error. */
    private static List<String> open(Path folder) {
        browser.get(folder.resolve("report.html").toUri().toString());
        assertThat(browser.manage().logs().get(LogType.BROWSER).getAll()).isEmpty();
        assertThat(browser.findElements(By.cssSelector("figure svg"))).hasSameSizeAs(texts("figcaption"));
        return texts("figcaption");
    }

    @Test
    void namesStayTextAndMembersCanBeSearched() {
        List<String> lines = Panels.edit(
                Panels.linear(60, 20, 0, 1),
                cells -> cells[0] = Map.of("1", SCRIPT, "2", "=1+1").getOrDefault(cells[0], cells[0]));
        String term = "</script>&x_1|%";
        lines.set(0, "unit,time,y," + term + ",x2");
        Output fit = Output.fit(Scratch.csv(lines) + Panels.COLUMNS.replace("x1", term));
        assertThat(open(fit.folder()))
                .containsExactly("The criterion; least is best", "Group sizes", term, "x2", "The units' own estimates");
        assertThat(browser.getTitle()).isEqualTo("The linear model of y");
        assertThat(texts("aside")).hasSize(fit.json().get("warnings").size());
        browser.findElement(By.id("search")).sendKeys("<SCR");
        assertThat(texts("#members td:first-child")).containsExactly(SCRIPT);
        assertThat(Base64.getDecoder().decode(browser.print(new PrintOptions()).getContent()))
                .startsWith("%PDF".getBytes(StandardCharsets.UTF_8));

        assertThat(fit.groups()).containsKeys("'=1+1", SCRIPT);
        assertThat(Scratch.read(fit.folder().resolve("coefficients.md")))
                .contains("| \\</script\\>\\&x\\_1\\|% | " + TextTable.number(fit.estimates()[0]));
        assertThat(Scratch.read(fit.folder().resolve("coefficients.tex")))
                .contains("\\textless{}/script\\textgreater{}\\&x\\_1\\textbar{}\\% & ");

        String command = texts("pre")
                .get(0)
                .replaceFirst("latentpanel", Run.ROOT.resolve("latentpanel").toString());
        assertThat(Run.process("sh", "-c", command).succeeded().out())
                .isEqualTo(fit.run().out());
    }

    @ParameterizedTest
    @CsvSource({
        "common-trends-3,Common factors",
        "ecm-2,y1:y3",
        "gmm-2,x1",
        "interactive-1,Scree plot",
        "time-varying-2,Curves of x1",
        "grouped-effects-1,The groups' paths",
        "logit-1,x1"
    })
    void modelsDrawTheirOwnCharts(String design, String caption) {
        assertThat(open(Output.fit(Simulated.fitArguments(design, 50, 40)).folder()))
                .contains(caption);
    }

    @Test
    void slicesHaveAPage() {
        assertThat(open(Output.fit(Simulated.fitArguments("ecm-quotes", 20, 780) + "--by day --factors 0")
                        .folder()))
                .containsExactly("bid:ask");
    }

    @Test
    void thePageOfAMillionUnitsStaysUnderTwoMegabytes() {
        FitResult result = ResultJson.read(
                new LocalStorage(),
                Output.fit(Scratch.csv(Panels.linear(60, 20, 0, 1)) + Panels.COLUMNS)
                        .folder()
                        .toString());
        Units<Line> lines = LocalEngine.sequential()
                .distribute(List.of(1_000_000))
                .flatMap(count -> IntStream.range(0, count)
                        .mapToObj(i -> new Line(
                                List.of(i + " and a long name".repeat(9), "1 2 3"),
                                1 + i % 3,
                                20,
                                Math.sin(i),
                                Math.cos(i),
                                0.5,
                                0.4,
                                0.3,
                                0.3,
                                0,
                                1,
                                1))
                        .iterator());
        assertThat(Report.of(
                                result,
                                new UnitTable(
                                        "units", result.unitTables().get(0).columns(), lines, 1_000_000))
                        .getBytes(StandardCharsets.UTF_8)
                        .length)
                .isLessThan(2_000_000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"isocode", "country"})
    void countriesAreMappedAndDescribedAndTheMapCanBeSaved(String unit) throws IOException {
        Output fit = Output.fit(Run.GROWTH.replace("isocode", unit)
                + "--y diff(log(emp)) --x diff(log(rgdpna)) --groups 3 --describe hc");
        assertThat(open(fit.folder())).contains("The groups on the map");
        assertThat(texts("h2")).contains("Means by group");
        List<String> titles = Lists.map(
                browser.findElements(By.cssSelector(".map title")), title -> title.getDomProperty("textContent"));
        boolean coded = unit.equals("isocode");
        assertThat(browser.findElements(By.cssSelector(".map .doubtful")))
                .isNotEmpty()
                .hasSameSizeAs(titles.stream()
                        .filter(title -> title.contains("doubtful"))
                        .toList());
        assertThat(Lists.map(titles, title -> title.replaceAll(", doubtful.*", "")))
                .contains(
                        "South Korea: Group " + fit.groups().get(coded ? "KOR" : "Republic of Korea"),
                        "Democratic Republic of the Congo: Group "
                                + fit.groups().get(coded ? "COD" : "Congo, Democratic Republic"),
                        "North Korea: not in the sample");
        assertThat(titles.stream().filter(title -> title.contains("Group"))).hasSizeGreaterThan(150);
        assertThat(texts("p"))
                .anyMatch(text -> text.startsWith("Outlines") && text.contains(coded ? "SGP" : "Singapore"));
        for (String[] figure : new String[][] {{".map", "the-groups-on-the-map"}, {"figure", "group-sizes"}}) {
            browser.findElement(By.cssSelector(figure[0] + " button")).click();
            Path file = DOWNLOADS.resolve(figure[1] + ".svg");
            await().atMost(Duration.ofSeconds(30)).until(() -> Files.exists(file));
            assertThat(Scratch.read(file)).contains("xmlns=\"http://www.w3.org/2000/svg\"", "<path", "</text>");
            Files.delete(file);
        }
    }
}

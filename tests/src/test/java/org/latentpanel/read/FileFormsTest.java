package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.Text;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** A file as people save it gives the result of a clean one, on both engines. */
class FileFormsTest {
    private static final List<String> NAMES = List.of("007", "7", "NA", "Côte d’Ivoire", "e", "f");
    private static final String MODEL = " --unit unit --time time --y y --x lag(x1),x2 --groups 2 --c-lambda 0.4";
    /** The outcome is in thousands, and one cell is empty. */
    private static final List<String> LINES = Panels.edit(Panels.linear(6, 12, 0, 1), cells -> {
        cells[0] = NAMES.get(Integer.parseInt(cells[0]) - 1);
        cells[1] = Integer.toString(1999 + Integer.parseInt(cells[1]));
        cells[2] = Text.format("%.2f", 1000 * Double.parseDouble(cells[2]));
        cells[3] = Text.format("%.5f", Double.parseDouble(cells[3]));
        cells[4] = cells[0].equals("e") && cells[1].equals("2005")
                ? ""
                : Text.format("%.5f", Double.parseDouble(cells[4]));
    });

    private static final String TEXT = String.join("\n", LINES) + "\n";
    private static final Path CLEAN = Scratch.csv(LINES);
    private static final Output EXPECTED = Output.fit(CLEAN + MODEL);

    private static void assertSameResult(String arguments) {
        for (String engine : List.of("local", "spark")) {
            Output.fit(arguments + Outside.engine(engine)).assertAgreesWith(EXPECTED);
        }
    }

    private static Named<byte[]> form(String name, String text) {
        return Named.of(name, text.getBytes(StandardCharsets.UTF_8));
    }

    private static String withPeriods(IntFunction<String> period) {
        return String.join(
                "\n", Panels.edit(LINES, cells -> cells[1] = period.apply(Integer.parseInt(cells[1]) - 2000)));
    }

    private static byte[] gzip(byte[] content) throws IOException {
        var packed = new ByteArrayOutputStream();
        try (var output = new GZIPOutputStream(packed)) {
            output.write(content);
        }
        return packed.toByteArray();
    }

    static Stream<Named<byte[]>> forms() throws IOException {
        return Stream.of(
                form("byte-order mark and CRLF", "\ufeff" + TEXT.replace("\n", "\r\n")),
                Named.of("UTF-16 with tabs", TEXT.replace(',', '\t').getBytes(StandardCharsets.UTF_16)),
                Named.of("Windows-1252", TEXT.getBytes(Charset.forName("windows-1252"))),
                Named.of("gzip", gzip(TEXT.getBytes(StandardCharsets.UTF_8))),
                form("semicolons and decimal commas", TEXT.replace(',', ';').replace('.', ',')),
                form(
                        "thousands",
                        String.join(
                                "\n",
                                Panels.edit(
                                        LINES,
                                        cells -> cells[2] = Text.format("\"%,.2f\"", Double.parseDouble(cells[2]))))),
                form("NA", TEXT.replace(",\n", ",NA\n")),
                form("one dot", TEXT.replace(",\n", ",.\n")),
                form(
                        "two dots, title, empty rows and notes",
                        "My panel\n\n" + TEXT.replace(",\n", ",..\n\n,,,,\n") + "\nSource: a survey\n"),
                form(
                        "spaces and other case",
                        TEXT.replace("unit,time,y,x1", "Unit,TIME,y,X 1").replace(",", " , ")),
                form("quarters", withPeriods(t -> (1999 + t / 4) + "Q" + (1 + t % 4))),
                form("months", withPeriods(t -> (1999 + (t + 5) / 12) + "m" + (1 + (t + 5) % 12))),
                form(
                        "trading days",
                        withPeriods(t -> LocalDate.of(2024, 1, 1)
                                .plusDays(t / 5 * 7 + t % 5)
                                .toString())));
    }

    @ParameterizedTest
    @MethodSource("forms")
    void text(byte[] content) {
        assertSameResult(Scratch.file("data.txt", content) + MODEL);
    }

    @Test
    void identifiersStayText() {
        assertThat(EXPECTED.groups().keySet()).containsExactlyInAnyOrderElementsOf(NAMES);
    }

    @Test
    void anAmbiguousFileNamesTheFlagThatSettlesIt() {
        Path dates = Scratch.file("dates.csv", withPeriods(t -> "01/" + (t + 1) + "/2020"));
        Run.of("fit " + dates + MODEL).refused("--date-format");
        assertSameResult(dates + MODEL + " --date-format d/M/yyyy");
        Run.of("fit " + Scratch.file("marks.csv", "unit;time;y;x1;x2\na;1;1.234;1;2\n") + MODEL)
                .refused("--decimal");
    }

    @ParameterizedTest
    @ValueSource(strings = {"orc", "parquet"})
    void columnar(String format) {
        Path folder = Scratch.path("data." + format);
        Outside.spark()
                .read()
                .option("header", true)
                .schema("unit string, time int, y double, x1 double, x2 double")
                .csv(CLEAN.toString())
                .repartition(2)
                .write()
                .format(format)
                .save(folder.toString());
        assertSameResult(folder + MODEL);
    }

    /** R's haven writes releases 113, 114, 115, 117, 118 and 119 for these versions of Stata. */
    @ParameterizedTest
    @CsvSource({"8,%td", "10,%tq", "12,%tm", "13,%ty", "14,%tc", "15,%tw"})
    void stataWithLabelsDatesAndMissingCodes(int version, String format) throws IOException {
        Path file = Scratch.path("data.dta");
        Outside.r("haven", """
                Sys.setlocale('LC_ALL', 'C.UTF-8') -> locale
                d <- read.csv('%s', colClasses = c(unit = 'character'), na.strings = '', encoding = 'UTF-8')
                d$name <- d$unit; d$padded <- paste0(d$unit, ifelse(d$unit == 'f' & %2$d >= 13, strrep(' ', 300), ''))
                d$unit <- labelled(match(d$name, unique(d$name)), setNames(1:6, unique(d$name)))
                d$time <- structure(d$time * if ('%3$s' == '%%tc') 6e4 else 1, format.stata = '%3$s')
                d$x2[is.na(d$x2)] <- tagged_na('q'); names(d)[3] <- 'y_'
                write_dta(d, '%4$s', version = %2$d, strl_threshold = 200); show(0)
                """.formatted(CLEAN, version, format, file));
        assertSameResult(file + MODEL + " --partitions 2");
        for (String column : List.of("name", "padded")) {
            Output.fit(Scratch.file("data.dta.gz", gzip(Files.readAllBytes(file)))
                            + MODEL.replace("--unit unit", "--unit " + column))
                    .assertAgreesWith(EXPECTED);
        }
        assertThat(Output.fit(file + MODEL).json().at("/sample/firstPeriod").asText())
                .isEqualTo(Map.of(
                                "%td",
                                "1965-06-24",
                                "%tq",
                                "2460Q2",
                                "%tm",
                                "2126m10",
                                "%ty",
                                "2001",
                                "%tc",
                                "1960-01-02T09:21:00",
                                "%tw",
                                "1998w26")
                        .get(format));
    }

    /**
     * No writer at hand makes these, so the bytes follow the format's definition: release 114, with three variables.
     */
    @Test
    void bigEndianStata() throws IOException {
        var bytes = ByteBuffer.allocate(2_000)
                .put(new byte[] {114, 1, 1, 0})
                .putShort((short) 3)
                .putInt(4)
                .put(new byte[81 + 18])
                .put(new byte[] {(byte) 251, (byte) 252, (byte) 254});
        Stream.of("unit", "time", "y")
                .forEach(name -> bytes.put(Arrays.copyOf(name.getBytes(StandardCharsets.UTF_8), 33)));
        bytes.put(new byte[2 * 4 + 3 * (49 + 33 + 81) + 5]);
        IntStream.range(0, 4)
                .forEach(t -> bytes.put((byte) 1).putShort((short) (2000 + t)).putFloat(t == 3 ? 0x1p127f : 2.5f * t));
        Output fit = Output.fit(Scratch.file("big.dta", Arrays.copyOf(bytes.array(), bytes.position()))
                + " --unit unit --time time --y y --x time");
        assertThat(fit.estimates()).containsExactly(new double[] {2.5}, within(1e-12));
        assertThat(fit.run().out()).contains("3 observations, 2000 to 2002");
        assertThat(Output.fit(Scratch.file(
                                        "big.dta",
                                        Arrays.copyOf(
                                                bytes.putFloat(bytes.position() - 4, -99.9f)
                                                        .array(),
                                                bytes.position()))
                                + " --unit unit --time time --y y --x time --missing=-99.9")
                        .estimates())
                .containsExactly(fit.estimates());
    }

    @Test
    void thePublishedStataFileIsItsCsv() {
        String model = " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp --groups 1";
        assertThat(Output.fit(Outside.reference("data/saving.dta") + model).estimates())
                .containsExactly(
                        Output.fit(Outside.reference("data/saving.csv") + model).estimates(), within(1e-7));
    }

    @Test
    void excelWithATitleDatesAndASecondSheet() throws IOException {
        Path file = Scratch.path("data.xlsx");
        try (OutputStream output = Files.newOutputStream(file);
                var book = new Workbook(output, "test", "1.0")) {
            book.newWorksheet("Read me").value(0, 0, "Nothing here");
            Worksheet sheet = book.newWorksheet("Data");
            sheet.value(0, 0, "My panel");
            for (int row = 2; row < LINES.size() + 2; row++) {
                String[] cells = LINES.get(row - 2).split(",");
                for (int j = 0; j < cells.length; j++) {
                    if (cells[j].equals("007")) {
                        sheet.value(row, j, 7);
                        sheet.style(row, j).format("000").set();
                    } else if (row == 2 || j == 0) {
                        sheet.value(row, j, cells[j]);
                    } else if (j == 1) {
                        sheet.value(row, j, LocalDate.of(Integer.parseInt(cells[j]), 12, 31));
                        sheet.style(row, j).format("dd/mm/yyyy").set();
                    } else {
                        sheet.value(row, j, Double.parseDouble(cells[j]));
                    }
                }
            }
        }
        assertSameResult(file + MODEL);
        assertThat(Output.fit(file + MODEL + " --decimal comma").run().out()).contains("2001-12-31 to 2011-12-31");
        Run.of("fit " + file + MODEL + " --sheet Other").refused("'Read me', 'Data'");
        Run.of("fit " + Scratch.file("cut.xlsx", Arrays.copyOf(Files.readAllBytes(file), 900)) + MODEL)
                .refused("not a whole .xlsx");
    }

    private static String strip(String unit, int column) {
        return LINES.stream()
                .filter(line -> line.startsWith(unit + ","))
                .map(line -> line.split(",", -1)[column])
                .collect(Collectors.joining(","));
    }

    private static String years(String pattern) {
        return IntStream.range(2000, 2012)
                .mapToObj(year -> pattern.replace("#", Integer.toString(year)))
                .collect(Collectors.joining(","));
    }

    @Test
    void wideTablesAsTheWorldBankWritesThem() {
        String rows = IntStream.range(2, 5)
                .boxed()
                .flatMap(j -> NAMES.stream()
                        .map(unit -> "Somewhere," + unit + ",\"Series " + j + ", total (US$)\","
                                + LINES.get(0).split(",")[j] + "," + strip(unit, j) + "\n"))
                .collect(Collectors.joining());
        String wide = MODEL.replace("--unit unit --time time", "--unit Country~Code --wide");
        Path download = Scratch.file(
                "api.csv",
                "\ufeff\"Data Source\",\"World Development Indicators\",\n\n\"Last Updated"
                        + " Date\",\"2024-06-28\",\n\nCountry Name,Country Code,Indicator Name,Indicator Code,"
                        + years("\"#\"") + ",\n" + rows.replace("\n", ",\n"));
        assertSameResult(download + wide.replace("--y y", "--y Series~2,~total~(US$)"));
        assertSameResult(Scratch.file(
                        "databank.csv",
                        "Country Name,Country Code,Series Name,Series Code," + years("# [YR#]") + "\n"
                                + rows.replace(",,", ",..,") + "\nData from database: World Development Indicators\n")
                + wide);
        Run.of("fit " + Scratch.file("twice.csv", "a,Country Code,b,Series," + years("#") + "\n" + rows + rows) + wide)
                .refused("more than one row");
        Run.of("fit " + Scratch.file("marked.csv", Scratch.read(download).replace("\"2009\"", "2009*")) + wide)
                .refused("'2009*'");
        Run.of("fit " + CLEAN + MODEL + " --wide").refused("--wide needs columns");
        Run.of("fit " + download + MODEL.replace("--unit unit", "--unit Country~Code"))
                .refused("--wide");
    }

    @Test
    void aWideTableWithStems() {
        assertSameResult(Scratch.file(
                        "stems.csv",
                        "unit," + years("y#") + "," + years("x1_#") + "," + years("x2_#") + "\n"
                                + NAMES.stream()
                                        .map(unit -> unit + "," + strip(unit, 2) + "," + strip(unit, 3) + ","
                                                + strip(unit, 4) + "\n")
                                        .collect(Collectors.joining()))
                + MODEL + " --wide");
    }
}

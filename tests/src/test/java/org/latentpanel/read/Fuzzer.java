package org.latentpanel.read;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import org.latentpanel.InputException;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.calendar.PeriodParser;
import org.latentpanel.data.calendar.Timeline;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.RowFilter;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.term.Term;
import org.latentpanel.data.term.TermParser;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.option.Settings;
import org.latentpanel.testing.Opened;

/** Feeds mutated input to our parsers. Anything but a result or a short refusal ends the process with a failure. */
public final class Fuzzer {
    private static final int ROUNDS = 4_000;
    private static final List<String> TERMS = List.of(
            "log(a/b),diff(lag(`c d`,2))*3",
            "(((a)))/lag(b)",
            "L2.a:(a+b)^2,i.b,c.a##c.b",
            "L(1/3).a,exp(-abs(a-1e3))*(b>=2)");
    private static final List<String> FILTERS =
            List.of("a>0 & !(b==\"x\" | lag(a)<=-2)", "(a+b)^2!=sqrt(`c d`) | b=='y'");
    private static final List<String> PERIODS = List.of(
            "1999Q1",
            "1999m12",
            "2020-02-29T10:30:00",
            "31jan2020",
            "1990 [YR1990]",
            "-12",
            "1995-1999",
            "FY2001/02",
            "wave3",
            "Jan-01",
            "2005.25",
            "2015-03-01T00:00:00+01:00");

    private final SplittableRandom random = new SplittableRandom(1);
    private int refused;
    private int accepted;

    private Fuzzer() {}

    /** @param files valid Stata files */
    public static void main(String[] files) throws IOException {
        var fuzzer = new Fuzzer();
        var columns = new Columns("data", List.of("a", "b", "c d"));
        for (int round = 0; round < ROUNDS; round++) {
            String term = fuzzer.mutated(TERMS.get(round % TERMS.size()));
            fuzzer.attempt(() -> TermParser.parse(term, "--x", columns).forEach(Fuzzer::evaluate));
            Settings filter = Settings.of(Map.of("where", fuzzer.mutated(FILTERS.get(round % FILTERS.size()))));
            fuzzer.attempt(() -> evaluate(
                    ModelOptions.rowRules(filter, columns, List.of()).where().term()));
            String period = fuzzer.mutated(PERIODS.get(round % PERIODS.size()));
            fuzzer.attempt(() -> Timeline.of(List.of(period), Opened.PLAIN_PERIODS)
                    .calendar(Optional.empty())
                    .label(0));
            String pattern = fuzzer.mutated("d/M/yyyy");
            fuzzer.attempt(() -> new PeriodParser(pattern).parse("1/2/2020"));
        }
        for (String file : files) {
            byte[] whole = Files.readAllBytes(Path.of(file));
            for (int round = 0; round < ROUNDS; round++) {
                Path mutant = Files.write(Path.of(file + ".mutant"), fuzzer.mutated(whole));
                fuzzer.attempt(() -> read(mutant));
            }
        }
        System.out.println(fuzzer.accepted + " " + fuzzer.refused);
    }

    private static void evaluate(Term term) {
        List<String> columns = term.columns().distinct().toList();
        double[][] values =
                columns.stream().map(column -> new double[] {1, -2, 0}).toArray(double[][]::new);
        term.evaluate(
                new Term.Frame(new Series("u", new int[] {0, 1, 3}, values, Tags.NONE), columns, Calendar.counting(4)));
    }

    private static void read(Path file) {

        Source source = Opened.source(LocalEngine.sequential(), file);
        List<String> names = source.columns().names();
        RawPanel.read(
                        source,
                        List.of(names.get(0), names.get(1 % names.size()), names.get(names.size() - 1)),
                        Opened.PLAIN_PERIODS,
                        RowFilter.NONE,
                        true,
                        Optional.of(1))
                .units()
                .count();
    }

    private void attempt(Runnable parse) {
        try {
            parse.run();
            accepted++;
        } catch (InputException e) {
            assertThat(e.getMessage()).hasSizeLessThan(1_000);
            refused++;
        }
    }

    private String mutated(String text) {
        int at = random.nextInt(text.length());
        return random.nextInt(20) == 0
                ? text.substring(0, at)
                        + text.substring(at, at + 1).repeat(1 << random.nextInt(18))
                        + text.substring(at)
                : new String(mutated(text.getBytes(StandardCharsets.UTF_8)), StandardCharsets.UTF_8);
    }

    /** Cuts the bytes short, or overwrites a few with noise or with the extremes that make lengths huge or negative. */
    private byte[] mutated(byte[] bytes) {
        if (random.nextInt(5) == 0) {
            return Arrays.copyOf(bytes, random.nextInt(bytes.length));
        }
        byte[] copy = bytes.clone();
        int at = random.nextInt(random.nextBoolean() ? Math.min(150, copy.length) : copy.length);
        int fill = new int[] {0, 0x7f, 0xff, random.nextInt(256), 32 + random.nextInt(95)}[random.nextInt(5)];
        Arrays.fill(copy, at, Math.min(copy.length, at + 1 + random.nextInt(4)), (byte) fill);
        return copy;
    }
}

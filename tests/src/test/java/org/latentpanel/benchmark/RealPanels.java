package org.latentpanel.benchmark;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Scratch;

/** The regressions that {@link RealBenchmark} runs on the reference data. */
final class RealPanels {
    /**
     * One regression in levels.
     *
     * @param outcome the column that a placebo deals to other units
     * @param trending whether the models with unit roots suit it too
     */
    record Regression(
            String file, String unit, String time, String outcome, String y, String x, boolean trending, String more) {}

    static final List<Regression> ALL = List.of(
            new Regression("pwt-growth.csv", "isocode", "year", "emp", "log(emp)", "log(rgdpna)", false, ""),
            new Regression(
                    "pwt-growth.csv",
                    "isocode",
                    "year",
                    "rgdpna",
                    "log(rgdpna/emp)",
                    "log(rnna/emp),log(hc)",
                    true,
                    ""),
            new Regression("pwt-ppp.csv", "isocode", "year", "log_rate", "log_rate", "log_price_ratio", true, ""),
            new Regression(
                    "pwt-ppp.csv",
                    "isocode",
                    "year",
                    "log_rate",
                    "log_rate",
                    "log_price_ratio",
                    true,
                    "--where year>=1999"),
            new Regression(
                    "saving.csv", "code", "year", "savings", "savings", "lagsavings,cpi,interest,gdp", false, ""),
            new Regression("democracy.csv", "country", "year", "lnPGDP", "lnPGDP", "Democracy,ly1", false, ""),
            new Regression("house-prices.csv", "names", "year", "price", "log(price)", "log(income)", true, ""),
            new Regression("rd-spillovers.csv", "id", "year", "lny", "lny", "lnl,lnk,lnrd", true, ""),
            new Regression("civil-war.csv", "ccode", "year", "war", "war", "gdp_growth_std,pop_growth_std", false, ""),
            new Regression("income-democracy.csv", "code", "year", "democracy", "democracy", "lag_income", false, ""),
            new Regression(
                    "pwt8-sample.csv", "id", "year", "log_rgdpo", "log_rgdpo", "log_hc,log_ck,log_ngd", true, ""),
            new Regression("participation.csv", "ID", "TIME", "LFP", "LFP", "KID1,log(INCH)", false, ""),
            new Regression("wages.csv", "id", "year", "wage", "log(wage)", "weeks,union==\"yes\"", false, ""),
            new Regression(
                    "wages.csv",
                    "id",
                    "year",
                    "wage",
                    "log(wage)",
                    "experience,experience^2,weeks,union==\"yes\"",
                    false,
                    ""),
            new Regression("oecd-consumption.csv", "id", "year", "c", "c", "y,pi", true, "--where year>=1962"),
            new Regression(
                    "orange-juice.csv.gz",
                    "store,brand",
                    "week",
                    "logmove",
                    "logmove",
                    "log(price),deal,feat",
                    false,
                    ""),
            new Regression("pwt7-growth.csv", "isocode", "year", "rgdpl", "log(rgdpl)", "kc,kg,ki", false, ""),
            new Regression("gapminder.tsv", "country", "year", "lifeExp", "lifeExp", "log(gdpPercap)", false, ""),
            new Regression("co2-intensity.csv", "country_code", "year", "intens", "intens", "year", false, ""),
            new Regression(
                    "cigar.csv", "state", "year", "sales", "log(sales)", "log(price/cpi),log(ndi/cpi)", true, ""));

    private RealPanels() {}

    /**
     * The options of each fit of a regression: in levels and in differences, with each --effects that its model has.
     */
    static List<String> fits(Regression regression) {
        List<String> fits = new ArrayList<>();
        String levels = "--y " + regression.y + " --x " + regression.x;
        String changes = "--y diff(" + regression.y + ") --x diff(" + regression.x.replace(",", "),diff(") + ")";
        for (String effects : List.of("unit", "twoway", "trend", "cce", "none")) {
            String rest = " --effects " + effects + " " + regression.more;
            fits.add(levels + rest);
            fits.add(changes + rest);
            if (regression.trending) {
                fits.add("--model cointegrated " + levels + rest);
            }
            if (regression.trending && !effects.equals("cce")) {
                fits.add("--model common-trends --balance " + levels + rest);
            }
            if (regression.trending && List.of("unit", "none").contains(effects)) {
                fits.add("--model ecm --rank 1 --variables " + regression.y + "," + regression.x + rest);
            }
        }
        return fits;
    }

    static Path data(Regression regression) {
        return Outside.reference("data/" + regression.file);
    }

    /** The table with each unit's series of the outcome dealt to another unit, period by period. */
    static Path placebo(Regression regression) {
        Csv table = Csv.read(data(regression));
        List<List<String>> keys = Lists.map(List.of(regression.unit.split(",")), table::texts);
        List<String> units =
                Lists.of(table.rows().size(), row -> String.join(" ", Lists.map(keys, key -> key.get(row))));
        List<String> times = table.texts(regression.time);
        List<String> outcomes = table.texts(regression.outcome);
        Map<List<String>, String> cells = new HashMap<>();
        IntStream.range(0, units.size())
                .forEach(row -> cells.put(List.of(units.get(row), times.get(row)), outcomes.get(row)));
        List<String> order = new ArrayList<>(new LinkedHashSet<>(units));
        Collections.shuffle(order, new Random(1));
        Map<String, String> donors = IntStream.range(0, order.size())
                .boxed()
                .collect(Collectors.toMap(order::get, i -> order.get((i + 1) % order.size())));
        int column = table.header().indexOf(regression.outcome);
        return Scratch.csv(Lists.concat(List.of(String.join(",", table.header())), Lists.of(units.size(), row -> {
            String[] line = table.rows().get(row).clone();
            line[column] = cells.getOrDefault(List.of(donors.get(units.get(row)), times.get(row)), "");
            return String.join(",", Lists.map(List.of(line), cell -> cell.contains(",") ? '"' + cell + '"' : cell));
        })));
    }
}

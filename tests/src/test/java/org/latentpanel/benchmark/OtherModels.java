package org.latentpanel.benchmark;

import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;
import org.latentpanel.Text;

/** The fits of {@link RealBenchmark} for the models that do not take any regression as it is. */
final class OtherModels {
    private static final String GROWTH = "diff(log(rgdpna/emp))";

    /** By the file and the outcome of one of the {@link RealPanels}. */
    private static final Map<String, List<String>> FITS = Map.ofEntries(
            Map.entry(
                    "pwt-growth.csv emp",
                    Lists.concat(
                            binary("--y diff(emp)<0 --x 100*diff(log(rgdpna))"),
                            List.of("--model time-varying --y diff(log(emp)) --x diff(log(rgdpna))"))),
            Map.entry(
                    "pwt-growth.csv rgdpna",
                    List.of(
                            "--model time-varying --y log(rgdpna/pop) --balance",
                            "--model time-varying --y diff(log(rgdpna/pop))",
                            "--model grouped-effects --y diff(log(rgdpna)) --where year>=2005&emp>1",
                            "--model interactive --y log(rgdpna/emp) --x log(rnna/emp),log(hc) --effects twoway"
                                    + " --balance",
                            Text.format(
                                    "--model gmm --y %s --x lag(%<s),diff(log(rnna/emp)) --instruments"
                                            + " lag(%<s,2),lag(%<s,3),diff(diff(log(rnna/emp)))",
                                    GROWTH))),
            Map.entry(
                    "saving.csv savings",
                    List.of("--model gmm --y savings --x lagsavings,cpi,interest,gdp --instruments"
                            + " lag(lagsavings),lag(lagsavings,2),diff(cpi),diff(interest),diff(gdp)")),
            Map.entry(
                    "cigar.csv sales",
                    List.of(
                            "--model gmm --y log(sales) --x log(price/cpi),log(ndi/cpi) --instruments"
                                    + " diff(log(pimin/cpi)),diff(log(ndi/cpi))",
                            "--model poisson --y sales*pop --offset log(pop) --x log(price/cpi),log(ndi/cpi)",
                            "--model interactive --y log(sales) --x log(price/cpi),log(ndi/cpi) --effects twoway",
                            "--model time-varying --y log(sales) --x log(price/cpi)")),
            Map.entry(
                    "house-prices.csv price",
                    List.of(
                            "--model interactive --y log(price) --x log(income)",
                            "--model grouped-effects --y diff(log(price)) --common diff(log(income))")),
            Map.entry("civil-war.csv war", binary("--y war --x lag_war,gdp_growth_std,pop_growth_std")),
            Map.entry("participation.csv LFP", binary("--y LFP --x KID1,KID2,KID3,log(INCH)")),
            Map.entry(
                    "income-democracy.csv democracy",
                    List.of("--model grouped-effects --y democracy --common lag_democracy,lag_income --effects none")),
            Map.entry(
                    "orange-juice.csv.gz logmove",
                    List.of("--model poisson --y exp(logmove) --x log(price),deal,feat --where store<=40")),
            Map.entry(
                    "pwt7-growth.csv rgdpl",
                    List.of("--model interactive --y 100*diff(log(rgdpl)) --x"
                            + " kc,kg,ki,lag(100*diff(log(rgdpl))) --where year>=1970")),
            Map.entry(
                    "gapminder.tsv lifeExp",
                    List.of("--model time-varying --y lifeExp", "--model grouped-effects --y lifeExp")),
            Map.entry("co2-intensity.csv intens", List.of("--model time-varying --y intens")));

    private OtherModels() {}

    /** Dealing the series to other units leaves their paths as they are, so models of paths have no placebo. */
    static List<String> fits(RealPanels.Regression regression, boolean placebo) {
        return FITS.getOrDefault(regression.file() + " " + regression.outcome(), List.of()).stream()
                .filter(fit -> !placebo || !fit.matches("--model (time-varying|grouped-effects) .*"))
                .toList();
    }

    private static List<String> binary(String regression) {
        return List.of("--model logit " + regression, "--model probit " + regression);
    }
}

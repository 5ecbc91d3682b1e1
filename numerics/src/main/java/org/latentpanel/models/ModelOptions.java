package org.latentpanel.models;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.term.Condition;
import org.latentpanel.data.term.Term;
import org.latentpanel.data.term.TermParser;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.inference.BiasCorrection;
import org.latentpanel.statistics.inference.Kernel;
import org.latentpanel.statistics.inference.LongRun;
import org.latentpanel.statistics.inference.Vcov;

/** The options that several models share. */
public final class ModelOptions {

    public static final Option<String> Y =
            Option.text("y", "TERM", "The outcome: a column, or a term such as log(gdp/pop), diff(gdp) or lag(gdp,2).");
    public static final Option<String> X =
            Option.text("x", "TERM,...", "The regressors. In a model with groups, their coefficients differ by group.");
    public static final Option<String> COMMON =
            Option.text("common", "TERM,...", "Regressors whose coefficients are the same for all units.");
    /** How the published procedure finds the common coefficients by which it classifies. */
    public enum CommonFit {
        TWO_STEP,
        JOINT
    }

    public static final Option<CommonFit> COMMON_FIT = Option.choice(
            "common-fit",
            CommonFit.class,
            "two-step",
            "Classify after a first estimate of the common coefficients (two-step), or minimise over both (joint).");
    public static final Option<Effects> EFFECTS = Option.choice(
            "effects",
            Effects.class,
            "unit",
            "Effects to remove: unit, twoway, trend (unit effects and unit trends), none; twoway-trend (linear"
                    + " and cointegrated); or cce (shocks that units share; those two and ardl).");
    public static final Option<String> PERIODS_BY = Option.text(
            "periods-by", "COLUMN", "Give each value of this column, such as a region, period effects of its own.");
    public static final Option<Integer> HOLDOUT = Option.whole(
            "holdout", "", 1, 10_000, "Leave the last N periods out of the fit, forecast them, and report the errors.");
    public static final Option<Integer> LAGS =
            Option.whole("lags", "", 1, 100, "The lags of each variable in levels. Default: chosen from the data.");
    public static final Option<Standardization> STANDARDIZE = Option.choice(
            "standardize",
            Standardization.class,
            "pooled",
            "Scaling: pooled (for classification only), unit (estimates are then in each unit's standard deviations) or"
                    + " none.");
    public static final Option<Vcov> VCOV = Option.choice(
            "vcov",
            Vcov.class,
            "cluster",
            "Standard errors: cluster (leave-one-unit-out jackknife), classical, robust, hac, paper or"
                    + " driscoll-kraay.");
    public static final Option<BiasCorrection> BIAS_CORRECTION = Option.choice(
            "bias-correction",
            BiasCorrection.class,
            "",
            "none; or jackknife, analytic (linear); dols, fm (cointegrated); dols, cup, fm, analytic (common-trends);"
                    + " dols (ecm); analytic (gmm, interactive); jackknife (ardl); conditional (logit), adjusted,"
                    + " analytic, jackknife (probit, logit, poisson).");
    public static final Option<Kernel> KERNEL = Option.choice(
            "kernel",
            Kernel.class,
            "bartlett",
            "Kernel of long-run covariances: bartlett, parzen or quadratic-spectral.");
    public static final String PREWHITENED = "prewhitened";
    public static final Option<Double> BANDWIDTH = new Option<>(
            "bandwidth",
            "X|auto",
            "auto",
            "Bandwidth of long-run covariances; lag j weighs kernel(j/X). prewhitened is auto after an AR(1)"
                    + " filter, in fully modified OLS (cointegrated).",
            value -> List.of("auto", PREWHITENED).contains(value)
                    ? LongRun.AUTOMATIC
                    : Option.positive("bandwidth", "", Calendar.MOST_PERIODS, "")
                            .parser()
                            .apply(value));
    public static final Option<Screen.Handling> OUTLIERS = Option.choice(
            "outliers",
            Screen.Handling.class,
            "keep",
            "Rows with a cell far out of line: keep, and then --refine auto classifies their units but"
                    + " estimates without them; or drop.");
    public static final Option<String> WHERE = Option.text(
            "where",
            "CONDITION",
            "Use only the rows in which this holds, after lags are taken, such as year>=1990 & region=='EU'.");
    public static final Option<String> WEIGHT_BY = Option.text("weight-by", "TERM", "Weigh each row by this.");
    public static final Option<String> CLUSTER_BY = Option.text(
            "cluster-by", "COLUMN", "Standard errors that let the errors of a cluster's rows move together.");

    /** The options that say which rows count, and how. */
    public static final List<Option<?>> ROWS = List.of(WHERE, WEIGHT_BY, CLUSTER_BY, OUTLIERS);

    public static final Option<String> DESCRIBE =
            Option.text("describe", "TERM,...", "Give the means of these by group; for a factor(), its shares.");
    public static final Option<Double> LEVEL =
            Option.positive("level", "0.95", 1, "Coverage of the confidence intervals.");
    public static final Option<String> TEST = Option.text(
            "test",
            "TERM=X,...",
            "Wald tests, in each group, that a coefficient has a value; or a ratio, as in x/(1-lag(y))=1.");
    public static final Option<String> KNOWN_GROUPS =
            Option.text("known-groups", "FILE", "A table of unit and group: skip classification.");

    public static final Option<String> KEEP_NUMBERS = Option.text(
            "keep-numbers",
            "RESULT_DIR",
            "Number the groups as this earlier result does, and list the units that moved.");
    public static final Option<Integer> LEADS_LAGS = Option.whole(
            "leads-lags",
            "",
            0,
            100,
            "Leads and lags of the differenced regressors in DOLS. Default: the whole part of T^(1/4), or in"
                    + " common-trends 0 or 1 by the data.");
    public static final Option<Integer> FACTORS =
            Option.whole("factors", "", 0, 50, "The number of common factors. Default: chosen from the data.");
    public static final Option<Integer> MAX_FACTORS =
            Option.whole("max-factors", "", 1, 50, "The most factors to consider.");
    public static final Option<Boolean> BALANCE =
            Option.flag("balance", "Keep the largest balanced block of an unbalanced panel, where factors need one.");

    private ModelOptions() {}

    /** The options of every model that classifies, and then a model's own. */
    public static List<Option<?>> grouped(Option<?>... own) {
        List<Option<?>> all =
                List.of(KNOWN_GROUPS, KEEP_NUMBERS, EFFECTS, STANDARDIZE, LEVEL, TEST, DESCRIBE, SearchOptions.REFINE);
        return Lists.concat(List.of(own), all, ROWS, SearchOptions.CLASSIFYING, SearchOptions.ITERATING);
    }

    /** The terms of an option; none if it was not given. */
    public static List<Term> terms(Settings settings, Option<String> option, Columns columns) {
        List<Term> terms = settings.find(option)
                .map(text -> TermParser.parse(text, option.flag(), columns))
                .orElse(List.of());
        if (terms.size() > TermParser.MOST_TERMS) {
            throw new InputException(
                    option.flag() + " can hold at most " + TermParser.MOST_TERMS + " terms. Use fewer.");
        }
        return terms;
    }

    /** The terms of an option that must be given. */
    public static List<Term> required(Settings settings, Option<String> option, Columns columns) {
        settings.get(option);
        return terms(settings, option, columns);
    }

    /** The outcome, then the regressors, none of which may repeat another. */
    public static List<Term> outcomeAnd(Settings settings, Columns columns, List<Term> regressors) {
        return distinct(Lists.concat(List.of(TermParser.parseOne(settings.get(Y), Y.flag(), columns)), regressors));
    }

    public static List<Term> distinct(List<Term> terms) {
        Set<Term> seen = new HashSet<>();
        for (Term term : terms) {
            if (!seen.add(term)) {
                throw new InputException(Text.quote(term.toString())
                        + " appears twice in the model, and so is collinear with itself. Use it once.");
            }
        }
        return terms;
    }

    /** Those of a model of --y on --x: any further lists of terms, the options of inference, and then the rest. */
    public static List<Option<?>> regression(List<Option<?>> terms, Option<?>... rest) {
        return grouped(
                Lists.concat(List.of(Y, X), terms, List.of(VCOV, BIAS_CORRECTION, KERNEL, BANDWIDTH), List.of(rest))
                        .toArray(Option<?>[]::new));
    }

    /** Unit effects would absorb the term 1, so a model that has it defaults to none. */
    public static Settings besideIntercept(Settings settings, List<Term> regressors) {
        return regressors.stream().anyMatch(Term.Constant.class::isInstance)
                ? settings.withDefaults(Map.of(EFFECTS, "none"))
                : settings;
    }

    /** How the model's variables are taken from a table with these columns. */
    public static RowRules rowRules(Settings settings, Columns columns, List<Term> variables) {
        return new RowRules(
                variables,
                settings.find(WHERE)
                        .map(text -> new Condition(TermParser.parseOne(text, WHERE.flag(), columns)))
                        .orElse(null),
                settings.find(WEIGHT_BY)
                        .map(text -> TermParser.parseOne(text, WEIGHT_BY.flag(), columns))
                        .orElse(null),
                settings.find(CLUSTER_BY)
                        .map(name -> columns.resolve(name, CLUSTER_BY.flag()))
                        .orElse(null),
                terms(settings, SearchOptions.MEMBERSHIP_BY, columns).stream()
                        .distinct()
                        .toList(),
                settings.find(DESCRIBE)
                        .map(text -> TermParser.parseWithBases(text, DESCRIBE.flag(), columns).stream()
                                .distinct()
                                .toList())
                        .orElse(List.of()),
                settings.find(PERIODS_BY)
                        .map(name ->
                                TermParser.levels(columns.resolve(name, PERIODS_BY.flag()), PERIODS_BY.flag(), columns))
                        .orElse(List.of()),
                Integer.MAX_VALUE);
    }

    static Vcov vcov(Settings settings) {
        Vcov asked = settings.get(VCOV);
        if (settings.isGiven(CLUSTER_BY) && asked != Vcov.CLUSTER && asked != Vcov.CLUSTER_BY) {
            settings.refuse(List.of(CLUSTER_BY), "with --vcov " + Option.word(asked));
        }
        if (asked == Vcov.CLUSTER_BY) {
            settings.get(CLUSTER_BY);
        }
        return settings.isGiven(CLUSTER_BY) ? Vcov.CLUSTER_BY : asked;
    }
}

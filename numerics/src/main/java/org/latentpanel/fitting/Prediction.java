package org.latentpanel.fitting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.KnownGroups;
import org.latentpanel.data.sample.RawPanel;
import org.latentpanel.data.sample.RowRules;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.Columns;
import org.latentpanel.data.source.Source;
import org.latentpanel.data.term.Level;
import org.latentpanel.data.term.Term;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.Forecasting;
import org.latentpanel.models.ModelOptions;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.models.Specification;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.Column;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.Line;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.prediction.Forecaster;
import org.latentpanel.results.prediction.Parameters;

/**
 * A saved result applied to a table: each unit's group by the fit's own rule, and each row's fitted value. A unit's own
 * effects and loadings come from its rows in that table.
 *
 * @param units with the values group, margin, fitted and residual, the carried columns, and a forecast with its two
 *     ends
 * @param forecasts whether the model makes any */
public record Prediction(
        Units<Series> units,
        List<String> carried,
        Calendar calendar,
        RawPanel.Origin origin,
        boolean forecasts,
        List<String> warnings) {

    private static final List<Option<?>> UNREAD = List.of(ModelOptions.CLUSTER_BY, ModelOptions.DESCRIBE);
    private static final List<String> FORECASTS = List.of("forecast", "forecast_low", "forecast_high");

    /**
     * @param layout how the table is laid out, where that differs from the fit's data
     * @param members the saved table of units, which is opened only if their groups were given
     * @param carried columns of numbers to repeat in the output
     */
    public static Prediction of(
            FitResult result, Source source, Settings layout, Supplier<Source> members, List<String> carried) {
        Settings settings = settings(result, layout);
        PanelColumns table = PanelColumns.of(source, settings);
        Columns named =
                table.columns(FactorLevels.open(result.options(), table.source().columns()));
        Specification model = Models.named(result.model()).parser().apply(settings, named);
        requireSameTerms(result, model.variables());
        RowRules rules = ModelOptions.rowRules(settings.without(UNREAD), named, model.variables());

        List<String> repeated = Lists.concat(
                carried,
                settings.find(PanelColumns.FREQUENCY).map(unused -> Codes.column(table.time())).stream()
                        .toList());
        List<String> columns = List.copyOf(new LinkedHashSet<>(Lists.concat(rules.columns(), repeated)));
        RawPanel raw = table.read(columns, rules, false);
        Calendar calendar = raw.calendar();
        if (calendar.keys().length > 1
                && !calendar.step().equals(result.sample().step())) {
            throw new InputException(Text.format(
                    "The data have periods in steps of %s, and the fit in steps of %s. Use data of the same"
                            + " frequency, or name it with --frequency.",
                    calendar.step(), result.sample().step()));
        }
        List<String> warnings = new ArrayList<>(raw.remarks());
        UnitPredictor rule = rule(result, model, rules, raw, repeated, warnings);
        Units<Series> units = (settings.isGiven(ModelOptions.KNOWN_GROUPS)
                        ? KnownGroups.attachEarlier(raw, members.get())
                        : raw)
                .units();
        return new Prediction(
                units.map(rule::apply), carried, calendar, raw.origin(), rule.forecaster() != null, warnings);
    }

    /** @param repeated the columns to carry, and {@code warnings} receives any on the periods */
    static UnitPredictor rule(
            FitResult result,
            Specification model,
            RowRules rules,
            RawPanel raw,
            List<String> repeated,
            List<String> warnings) {
        SavedState state = result.state();
        SharedOptions shared = model.shared();
        var preparation = new UnitPredictor.Preparation(
                new Screen(state.matrices().getOrDefault(Parameters.SCREEN, Matrix.zeros(0, 0))),
                shared.outliers() == Screen.Handling.DROP,
                shared.scaling(),
                shared.effects(),
                model.leastPeriods(),
                !(model instanceof Specification.ByLikelihood));
        Forecaster forecaster = model instanceof Forecasting able ? able.forecaster(state, result.sample()) : null;
        TreeMap<Integer, Integer> positions = positions(raw.calendar(), result, warnings);
        if (forecaster != null
                && shared.effects().hasPeriodEffects()
                && positions.size() < raw.calendar().keys().length) {
            warnings.add("Forecasts for those periods take the period effect to be a random walk with drift.");
        }
        return new UnitPredictor(
                model.predictor(state),
                model instanceof Specification.Refinable refinable
                        ? Membership.open(state.matrices(), () -> refinable.design(state))
                                .orElse(null)
                        : null,
                forecaster,
                state,
                rules,
                raw.columns(),
                raw.calendar(),
                positions,
                preparation,
                repeated.stream().mapToInt(raw.columns()::indexOf).toArray());
    }

    /** Before 0.3.0, {@code factor(g):x:z} lacked its first level, so such a result has too few coefficients. */
    private static void requireSameTerms(FitResult result, List<Term> variables) {
        for (int j = 1; j + 1 < variables.size(); j++) {
            Term term = variables.get(j);
            if (term.all().anyMatch(part -> part instanceof Level level && level.base())
                    && !result.terms().contains(term.toString())
                    && result.terms().contains(variables.get(j + 1).toString())) {
                throw new InputException("This result wrongly lacks the term " + Text.quote(term.toString())
                        + ". Fit it again to predict.");
            }
        }
    }

    /** The defaults are those of the release that made the fit. */
    private static Settings settings(FitResult result, Settings layout) {
        return Settings.over(layout, new Settings(result.given(), result.options()).without(PanelColumns.LAYOUT));
    }

    /** Refuses a table that lacks a column which predictions need. */
    public static void requireColumns(FitResult result, Settings layout, Columns columns) {
        new Estimation(Models.named(result.model()), settings(result, layout).without(UNREAD)).requireColumns(columns);
    }

    public Prediction cached() {
        return new Prediction(units.cache(), carried, calendar, origin, forecasts, warnings);
    }

    /** The rows that have a forecast, and those that have neither that nor a fitted value. */
    public record Counts(long forecast, long empty) {}

    private enum Sum {
        FORECAST,
        EMPTY
    }

    /** Where the data have a column of the same name, ours gets a suffix. */
    public static List<String> forecastNames(List<String> taken) {
        return Lists.map(
                FORECASTS, name -> taken.stream().anyMatch(name::equalsIgnoreCase) ? name + "_latentpanel" : name);
    }

    /** This takes a pass. */
    public Counts counts() {
        Totals<Sum> totals = units.total((sums, unit) -> {
            double[] forecast = unit.values()[unit.values().length - FORECASTS.size()];
            for (int t = 0; t < forecast.length; t++) {
                if (!Double.isNaN(forecast[t]) || Double.isNaN(unit.values()[2][t])) {
                    sums.add(Double.isNaN(forecast[t]) ? Sum.EMPTY : Sum.FORECAST, 1);
                }
            }
        });
        return new Counts(totals.count(Sum.FORECAST), totals.count(Sum.EMPTY));
    }

    /** A period that the fit took as part of a longer one is written as the table has it. */
    public UnitTable table() {
        Calendar labels = calendar;
        Map<Long, String> written = origin.written();
        int width = 4 + carried.size();
        Units<Line> lines = units.flatMap(unit -> Lists.of(unit.length(), t -> {
                    String own = unit.values().length > width + FORECASTS.size()
                            ? written.get((long) unit.values()[width][t])
                            : null;
                    return new Line(
                            List.of(unit.id(), own != null ? own : labels.label(unit.periods()[t])),
                            IntStream.concat(
                                            IntStream.range(0, width),
                                            IntStream.range(
                                                    unit.values().length - FORECASTS.size(), unit.values().length))
                                    .mapToDouble(j -> unit.values()[j][t])
                                    .toArray());
                })
                .iterator());
        return new UnitTable(
                "predictions",
                Column.of(
                        "unit:text time:text group:integer margin fitted residual",
                        Lists.concat(carried, forecastNames(carried))),
                lines,
                origin.rows());
    }

    /** The fit's position for each of the table's that it has. */
    private static TreeMap<Integer, Integer> positions(Calendar calendar, FitResult result, List<String> warnings) {
        var positions = new TreeMap<Integer, Integer>();
        Map<String, Integer> fitted = result.state().periods();
        if (fitted.isEmpty()) {
            return positions;
        }
        Arrays.stream(calendar.positions())
                .filter(position -> fitted.containsKey(calendar.label(position)))
                .forEach(position -> positions.put(position, fitted.get(calendar.label(position))));
        String reason = Text.format(
                "The fit has effects, factors or curves for its own periods only, %s to %s.",
                result.sample().firstPeriod(), result.sample().lastPeriod());
        if (positions.isEmpty()) {
            throw new InputException(reason + " Use data from those periods, written the same way.");
        }
        if (positions.size() < calendar.keys().length) {
            warnings.add(reason + " The rows of "
                    + Text.count(calendar.keys().length - positions.size(), "other period") + " get no fitted value.");
        }
        return positions;
    }
}

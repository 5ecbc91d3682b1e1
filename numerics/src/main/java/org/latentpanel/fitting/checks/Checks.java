package org.latentpanel.fitting.checks;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.GrossCell;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.sample.GrossCells;
import org.latentpanel.data.sample.Screen;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.Structure;
import org.latentpanel.grouping.mixture.Stability;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.results.CheckTable;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.results.description.Description;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteRegression;
import org.latentpanel.statistics.factors.Factors;

/** Runs the specification tests of a fit. All but the search for outlying ("gross") cells use a bounded sample. */
public final class Checks {
    private static final int NAMED_IN_WARNING = 3;

    /** Among very many units some cells pass the threshold by chance; they only warn if one is far beyond it. */
    private static final double HARMFUL_SHARE = 5e-4;

    private static final double HARMFUL_DEVIATION = 100;

    private Checks() {}

    /** @param doubts what the failed checks mean for the verdict */
    public record Outcome(Description description, List<Verdict.Doubt> doubts) {}

    /** @param factors those of the fit, if it has any */
    public static Outcome of(Subject subject, GrossCells gross, Optional<Factors> factors) {
        long seed = subject.options().iteration().seed();
        List<Member> drawn = subject.groups().draw(subject.panel(), Panel.PILOT, seed);
        List<Check> checks = new ArrayList<>(onSample(drawn, subject));
        subject.factorCap().ifPresent(cap -> factors.ifPresent(found -> checks.add(factorCount(found.count(), cap))));
        Check cells = grossCells(gross, subject);
        checks.add(cells);
        subject.groups()
                .origin()
                .otherStarts()
                .filter(unused -> subject.groups().count() > 1)
                .ifPresent(stability -> checks.add(otherStarts(stability, subject)));
        List<Check> rows = Lists.concat(
                checks,
                Lists.map(
                        gross.worst(),
                        cell -> Check.of(
                                CheckTable.GROSS_CELL,
                                cell.value(),
                                Double.NaN,
                                cell.deviation(),
                                name(cell, gross.panel()))));
        Description all = Description.NONE
                .warn(checks.stream().flatMap(check -> check.warning().stream()).toList())
                .with(new Table(
                        CheckTable.NAME,
                        Column.of("check:text statistic p_value size failed:flag finding:text advice:text"),
                        Lists.map(
                                rows,
                                row -> new Line(
                                        List.of(
                                                row.name(),
                                                row.finding(),
                                                row.warning()
                                                        .map(Warning::advice)
                                                        .orElse("")),
                                        row.statistic(),
                                        row.pValue(),
                                        row.size(),
                                        row.failed() ? 1 : 0))));
        return new Outcome(
                gross.cells() == 0 ? all : all.with(outliers(gross)),
                checks.stream().flatMap(check -> check.doubts().stream()).toList());
    }

    private static Check factorCount(int count, int cap) {
        boolean capped = count >= cap;
        return Check.of(
                        "factor count",
                        count,
                        Double.NaN,
                        Double.NaN,
                        (capped ? "the criterion kept all " : "the criterion kept " + count + " of ") + "the "
                                + Text.count(cap, "factor") + " that it was allowed")
                .failsIf(capped, Warning.Cause.MODEL, "Raise --max-factors, or set --factors.");
    }

    private static List<Check> onSample(List<Member> drawn, Subject subject) {
        List<Member> sample = drawn.stream()
                .filter(member -> !member.series().hasGrossCells())
                .toList();
        if (sample.isEmpty()) {
            return List.of();
        }
        List<Series> units = Lists.map(sample, member -> member.series().withKnownGroup(member.group()));
        Optional<ErrorModel> fitted = subject.groups().structure().map(Structure::errors);
        ErrorModel errors = fitted.map(
                        used -> used.design().errors() == subject.design().errors()
                                ? used
                                : ErrorModel.of(subject.design(), units))
                .orElseGet(() -> ErrorModel.ofFirstOrder(subject.design(), units));
        List<WhiteRegression> white = Lists.map(units, errors::whiten);
        List<NetSeries> plain = subject.leastSquares()
                .map(regression -> Lists.map(drawn, member -> regression.apply(member.series())))
                .orElse(List.of());
        // Where whitening changes the slopes, tests on whitened regressions would be of other slopes than the fit's.
        Optional<ErrorModel> unwhitened = fitted.filter(used -> used.design().errors() == UnitDesign.Errors.UNWHITENED);
        List<Check> checks = new ArrayList<>();
        if (subject.design().size() > 0 && !subject.dependsOnGroup()) {
            checks.addAll(EqualSlopes.plain(plain));
            checks.add(unwhitened
                    .map(used -> EqualSlopes.robust(Lists.map(units, used::whiten), used, subject))
                    .orElseGet(() -> EqualSlopes.robust(white, errors, subject)));
        }
        // The LM test needs stationary regressors.
        if (subject.design().size() > 0
                && subject.levels().isEmpty()
                && unwhitened.isEmpty()
                && subject.design().errors() != UnitDesign.Errors.TWO_STEP) {
            checks.add(
                    MoreGroups.of(white, sample.stream().mapToInt(Member::group).toArray(), errors, subject));
        }
        checks.addAll(Dependence.pooled(plain, subject.panel().sample().balanced()));
        checks.add(Dependence.of(white, subject));
        boolean isStatic = subject.comparesSlopes()
                && subject.levels().isEmpty()
                && subject.lag().isEmpty();
        Optional<Check> feedback = isStatic && subject.options().effects() != Effects.NONE
                ? Optional.of(Exogeneity.feedback(plain, subject))
                : Optional.empty();
        checks.add(SerialCorrelation.of(
                white,
                errors,
                subject,
                feedback.filter(check -> check.size() > 0).isPresent()));
        subject.levels().ifPresent(levels -> checks.add(Stationarity.of(units, levels)));
        feedback.ifPresent(checks::add);
        if (subject.comparesSlopes()) {
            checks.addAll(SlopeChecks.of(units, fitted.orElse(errors), subject));
        } else {
            subject.groups()
                    .assessment()
                    .map(found -> found.diagnosis().halves().repeats())
                    .filter(repeats -> !Double.isNaN(repeats.statistic()))
                    .ifPresent(repeats -> checks.add(OverTime.repeats(repeats, subject)));
        }
        return checks;
    }

    private static String name(GrossCell cell, Panel panel) {
        return Text.format(
                "%s is %s for unit %s in period %s",
                Text.quote(panel.terms().get(cell.term())),
                Text.plain(new BigDecimal(cell.value())
                        .round(new java.math.MathContext(6))
                        .doubleValue()),
                Text.quote(cell.name()),
                panel.calendar().label(cell.period()));
    }

    private static Check grossCells(GrossCells gross, Subject subject) {
        if (gross.cells() == 0) {
            return Check.of("gross cells", 0, Double.NaN, 0, "none");
        }
        boolean dropped = subject.options().outliers() == Screen.Handling.DROP;
        String finding = Text.format(
                "%s in %s far out of line%s: %s%s",
                Text.count(gross.cells(), "cell"),
                Text.count(gross.units(), "unit"),
                dropped ? ", and dropped" : "",
                gross.worst().stream()
                        .limit(NAMED_IN_WARNING)
                        .map(cell -> name(cell, gross.panel()))
                        .collect(Collectors.joining("; ")),
                gross.cells() > NAMED_IN_WARNING ? "; the table of outliers has all" : "");
        String effect = subject.groups()
                .structure()
                .map(found -> "Such units are classified by their other rows. They have no part in the choice of K or"
                        + " in the estimates"
                        + (found.reportsCentres() ? ", but they do enter the plain ones." : "."))
                .orElse("They are in the fit, and can decide it.");
        double share = (double) gross.units() / gross.panel().sample().units();
        boolean matters = share > HARMFUL_SHARE || gross.worst().get(0).deviation() > HARMFUL_DEVIATION;
        return Check.of("gross cells", gross.cells(), Double.NaN, share, finding)
                .failsIf(
                        !dropped && matters,
                        Warning.Cause.GROSS_CELLS,
                        effect + " Correct the data, name a code with --missing, or pass --outliers drop.");
    }

    private static UnitTable outliers(GrossCells gross) {

        Calendar calendar = gross.panel().calendar();
        List<String> terms = gross.panel().terms();
        Units<Line> lines = gross.all()
                .flatMap(List::iterator)
                .map(cell -> new Line(
                        List.of(cell.unit(), calendar.label(cell.period()), terms.get(cell.term())),
                        cell.value(),
                        cell.deviation()));
        return new UnitTable(
                "outliers", Column.of("unit:text time:text term:text value deviation"), lines, gross.cells());
    }

    private static Check otherStarts(Stability stability, Subject subject) {
        String finding = Text.format("%d of %d starts gave these groups", stability.agreeing(), stability.starts())
                + (stability.agreeing() < stability.starts()
                        ? Text.format(
                                ", and %s moves %.0f%% of the units",
                                subject.groups().structure().isPresent() ? "the next best" : "another",
                                100 * stability.moved())
                        : "");
        return Check.of("other starts", stability.agreeing(), Double.NaN, stability.moved(), finding)
                .failsIf(
                        !stability.holds(),
                        Warning.Cause.GROUPING,
                        "Another --seed may give other groups, or another number of them. Try several, and"
                                + " report only what they share.",
                        Verdict.Doubt.STARTS_DISAGREE);
    }
}

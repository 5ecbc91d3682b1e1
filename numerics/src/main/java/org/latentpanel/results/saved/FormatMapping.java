package org.latentpanel.results.saved;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.latentpanel.Lists;
import org.latentpanel.data.Sample;
import org.latentpanel.grouping.Candidate;
import org.latentpanel.grouping.Grouping;
import org.latentpanel.grouping.classo.AssignmentRule;
import org.latentpanel.grouping.classo.Mixture;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.classo.Trail;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.GroupSummary;
import org.latentpanel.results.Line;
import org.latentpanel.results.SavedState;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Scale;
import org.latentpanel.statistics.Within;
import org.latentpanel.statistics.inference.Coefficient;
import org.latentpanel.statistics.inference.WaldTest;

/** A result in its saved form, and back. Choices are saved under their constants' names, which the fixtures pin. */
public final class FormatMapping {
    private FormatMapping() {}

    public static Saved.Result save(FitResult it) {
        return new Saved.Result(
                Saved.VERSION,
                it.model(),
                it.structure(),
                it.units(),
                it.observations(),
                it.groups(),
                it.factors(),
                it.trendFactors(),
                it.misclassified(),
                it.warnings(),
                it.given(),
                it.options(),
                it.outcome(),
                it.terms(),
                save(it.sample()),
                it.facts(),
                Lists.map(it.groupSummaries(), FormatMapping::save),
                Lists.map(it.coefficients(), FormatMapping::save),
                Lists.map(it.pooled(), FormatMapping::save),
                Lists.map(it.selection(), FormatMapping::save),
                Lists.map(it.tests(), FormatMapping::save),
                Lists.map(it.tables(), FormatMapping::save),
                Lists.map(it.unitTables(), FormatMapping::save),
                save(it.state()));
    }

    public static FitResult open(Saved.Result it) {
        return new FitResult(
                it.model(),
                it.structure(),
                it.units(),
                it.observations(),
                it.groups(),
                it.factors(),
                it.trendFactors(),
                it.misclassified(),
                it.warnings(),
                it.given(),
                it.options(),
                it.outcome(),
                it.terms(),
                open(it.sample()),
                it.facts(),
                Lists.map(it.groupSummaries(), FormatMapping::open),
                Lists.map(it.coefficients(), FormatMapping::open),
                Lists.map(it.pooled(), FormatMapping::open),
                Lists.map(it.selection(), FormatMapping::open),
                Lists.map(it.tests(), FormatMapping::open),
                Lists.map(it.tables(), FormatMapping::open),
                Lists.map(it.unitTables(), FormatMapping::open),
                open(it.state()));
    }

    public static Saved.Sliced save(SlicedResult it) {
        return new Saved.Sliced(
                Saved.VERSION,
                it.model(),
                it.by(),
                it.warnings(),
                it.given(),
                Lists.map(it.slices(), FormatMapping::save),
                Lists.map(it.unitTables(), FormatMapping::save));
    }

    public static SlicedResult open(Saved.Sliced it) {
        return new SlicedResult(
                it.model(),
                it.by(),
                it.warnings(),
                it.given(),
                Lists.map(it.slices(), FormatMapping::open),
                Lists.map(it.unitTables(), FormatMapping::open));
    }

    private static Saved.Part save(SlicedResult.Outcome it) {
        return new Saved.Part(it.slice(), it.result() == null ? null : save(it.result()), it.error());
    }

    private static SlicedResult.Outcome open(Saved.Part it) {
        return new SlicedResult.Outcome(it.slice(), it.result() == null ? null : open(it.result()), it.error());
    }

    private static Saved.Counts save(Sample it) {
        return new Saved.Counts(
                it.rowsRead(),
                it.unitsRead(),
                it.observations(),
                it.units(),
                it.shortest(),
                it.longest(),
                it.periods(),
                it.firstPeriod(),
                it.lastPeriod(),
                it.step(),
                it.unitsWithGaps(),
                it.missingByTerm(),
                it.shortUnitRows(),
                it.unbalancedRows(),
                it.grossRows(),
                it.excludedRows(),
                it.steadyUnits(),
                it.droppedExamples());
    }

    private static Sample open(Saved.Counts it) {
        return new Sample(
                it.rowsRead(),
                it.unitsRead(),
                it.observations(),
                it.units(),
                it.shortest(),
                it.longest(),
                it.periods(),
                it.firstPeriod(),
                it.lastPeriod(),
                it.step(),
                it.unitsWithGaps(),
                it.missingByTerm(),
                it.shortUnitRows(),
                it.unbalancedRows(),
                it.grossRows(),
                it.excludedRows(),
                it.steadyUnits(),
                it.droppedExamples());
    }

    private static Saved.Group save(GroupSummary it) {
        return new Saved.Group(
                it.group(), it.label(), it.units(), it.observations(), it.rSquared(), it.vcov(), it.freedom());
    }

    private static GroupSummary open(Saved.Group it) {
        return new GroupSummary(
                it.group(), it.label(), it.units(), it.observations(), it.rSquared(), it.vcov(), it.freedom());
    }

    private static Saved.Estimate save(Coefficient it) {
        return new Saved.Estimate(
                it.group(),
                it.term(),
                it.estimate(),
                it.stdError(),
                it.statistic(),
                it.pValue(),
                it.confLow(),
                it.confHigh(),
                it.classoEstimate(),
                it.postLassoEstimate(),
                it.meanGroupEstimate(),
                it.meanGroupStdError());
    }

    private static Coefficient open(Saved.Estimate it) {
        return new Coefficient(
                it.group(),
                it.term(),
                it.estimate(),
                it.stdError(),
                it.statistic(),
                it.pValue(),
                it.confLow(),
                it.confHigh(),
                it.classoEstimate(),
                it.postLassoEstimate(),
                it.meanGroupEstimate(),
                it.meanGroupStdError());
    }

    private static Saved.Tried save(Candidate it) {
        return new Saved.Tried(
                it.groups(),
                it.c(),
                it.lambda(),
                it.criterion(),
                it.sweeps(),
                it.converged(),
                it.chosen(),
                it.groupsFound(),
                it.smallestGroup(),
                it.spread());
    }

    private static Candidate open(Saved.Tried it) {
        return new Candidate(
                it.groups(),
                it.c(),
                it.lambda(),
                it.criterion(),
                it.sweeps(),
                it.converged(),
                it.chosen(),
                it.groupsFound(),
                it.smallestGroup(),
                it.spread());
    }

    private static Saved.Wald save(WaldTest it) {
        return new Saved.Wald(
                it.hypothesis(), it.group(), it.statistic(), it.restrictions(), it.freedom(), it.pValue());
    }

    private static WaldTest open(Saved.Wald it) {
        return new WaldTest(it.hypothesis(), it.group(), it.statistic(), it.restrictions(), it.freedom(), it.pValue());
    }

    private static Saved.Cells save(Matrix it) {
        return new Saved.Cells(it.rows(), it.columns(), it.data());
    }

    private static Matrix open(Saved.Cells it) {
        return new Matrix(it.rows(), it.columns(), it.data());
    }

    private static Saved.Sheet save(Table it) {
        return new Saved.Sheet(
                it.name(),
                Lists.map(it.columns(), FormatMapping::save),
                Lists.map(it.lines(), line -> new Saved.Row(line.texts(), line.numbers())));
    }

    private static Table open(Saved.Sheet it) {
        return new Table(
                it.name(),
                Lists.map(it.columns(), FormatMapping::open),
                Lists.map(it.lines(), line -> new Line(line.texts(), line.numbers())));
    }

    private static Saved.Heading save(UnitTable.Heading it) {
        return new Saved.Heading(it.name(), Lists.map(it.columns(), FormatMapping::save), it.size());
    }

    private static UnitTable.Heading open(Saved.Heading it) {
        return new UnitTable.Heading(it.name(), Lists.map(it.columns(), FormatMapping::open), it.size());
    }

    private static Saved.Field save(Column it) {
        return new Saved.Field(it.name(), it.kind().name());
    }

    private static Column open(Saved.Field it) {
        return new Column(it.name(), Column.Kind.valueOf(it.kind()));
    }

    private static Saved.State save(SavedState it) {
        Map<String, Saved.Cells> matrices = new TreeMap<>();
        it.matrices().forEach((name, matrix) -> matrices.put(name, save(matrix)));
        List<Saved.Removal> effects = it.effects() == null
                ? List.of()
                : List.of(save(it.within().classifying()), save(it.within().byGroup()));
        return new Saved.State(
                it.grouping() == null ? null : save(it.grouping()),
                it.numbers(),
                Lists.map(it.coefficients(), FormatMapping::save),
                it.periods(),
                effects,
                matrices);
    }

    private static SavedState open(Saved.State it) {
        Map<String, Matrix> matrices = new TreeMap<>();
        it.matrices().forEach((name, matrix) -> matrices.put(name, open(matrix)));
        List<Within> both = Lists.map(it.effects(), FormatMapping::open);
        var effects = both.isEmpty() ? null : new SavedState.Transformations(both.get(0), both.get(1));
        return new SavedState(
                it.grouping() == null ? null : open(it.grouping()),
                it.numbers(),
                Lists.map(it.coefficients(), FormatMapping::open),
                it.periods(),
                effects,
                matrices);
    }

    private static Saved.Rule save(Grouping it) {
        var trail = new Saved.Course(
                it.trail().lambda(), it.trail().groups(), it.trail().centres());
        return new Saved.Rule(
                save(it.penalty()),
                trail,
                it.centres(),
                it.rule().name(),
                it.order(),
                it.mixture() == null ? null : save(it.mixture()));
    }

    private static Grouping open(Saved.Rule it) {
        var trail =
                new Trail(it.trail().lambda(), it.trail().groups(), it.trail().centres());
        return new Grouping(
                open(it.penalty()),
                trail,
                it.centres(),
                AssignmentRule.valueOf(it.rule()),
                it.order(),
                it.mixture() == null ? null : open(it.mixture()));
    }

    private static Saved.Shape save(Penalty it) {
        var scale = new Saved.Divisors(it.scale().outcome(), it.scale().regressors());
        return new Saved.Shape(scale, it.metric().name(), it.sigmaFloor(), it.meanPeriods(), it.periodExponent());
    }

    private static Penalty open(Saved.Shape it) {
        var scale = new Scale(it.scale().outcome(), it.scale().regressors());
        return new Penalty(
                scale, Penalty.Metric.valueOf(it.metric()), it.sigmaFloor(), it.meanPeriods(), it.periodExponent());
    }

    private static Saved.Blend save(Mixture it) {
        return new Saved.Blend(it.groups(), it.shape(), save(it.parameters()));
    }

    private static Mixture open(Saved.Blend it) {
        return new Mixture(it.groups(), it.shape(), open(it.parameters()));
    }

    private static Saved.Removal save(Within it) {
        return new Saved.Removal(
                it.effects().name(),
                it.periods(),
                Lists.map(it.periodEffects(), FormatMapping::save),
                it.ranks(),
                it.unseen());
    }

    private static Within open(Saved.Removal it) {
        return new Within(
                Effects.valueOf(it.effects()),
                it.periods(),
                Lists.map(it.periodEffects(), FormatMapping::open),
                it.ranks(),
                it.unseen());
    }
}

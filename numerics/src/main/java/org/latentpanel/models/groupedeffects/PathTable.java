package org.latentpanel.models.groupedeffects;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Totals;
import org.latentpanel.grouping.Groups;
import org.latentpanel.linalg.Distributions;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.results.Column;
import org.latentpanel.results.Line;
import org.latentpanel.results.Table;

/** The period effects α_kt with intervals. Their variance is that of a period's mean residual, plus x̄_kt'V(β)x̄_kt. */
final class PathTable {
    private enum Sum {
        CELLS
    }

    private PathTable() {}

    static Table of(Panel panel, Groups groups, PathEstimator.Result fit, double level) {
        PathRule rule = fit.rule();
        Totals<Sum> totals = groups.members().total((sums, member) -> {
            double[] residuals = rule.residuals(member.series(), member.group()).outcome();
            double[] roots = Weights.roots(member.series());
            int[] slots = member.series().slots(rule.periods());
            Matrix cells = sums.cells(Sum.CELLS, member.group(), rule.periods().length, 3);
            for (int t = 0; t < slots.length; t++) {
                cells.add(slots[t], 0, 1);
                cells.add(slots[t], 1, roots[t] * roots[t]);
                cells.add(slots[t], 2, Math.pow(roots[t] * residuals[t], 2));
            }
        });
        List<Line> lines = new ArrayList<>();
        for (int k : groups.numbering().rising()) {
            Matrix means = fit.paths().values().get(k);
            Map<Double, Double> critical = new HashMap<>();
            for (int t = 0; t < rule.periods().length; t++) {
                double[] cell = totals.matrix(Sum.CELLS, k).row(t);
                double noise = cell[0] < 2 ? Double.NaN : cell[2] / (cell[1] * cell[1]) * cell[0] / (cell[0] - 1);
                double error = Math.sqrt(noise
                        + fit.estimates()
                                .groups()
                                .get(k)
                                .covariance()
                                .quadratic(means.block(t, 1, 1, means.columns() - 1)
                                        .transpose()));
                double reach = error
                        * critical.computeIfAbsent(
                                Math.max(1, cell[0] - 1), freedom -> Distributions.criticalValue(level, freedom));
                double effect = rule.paths().get(k)[t];
                lines.add(Line.of(
                        panel.calendar().label(rule.periods()[t]),
                        groups.numbering().of(k),
                        effect,
                        error,
                        effect - reach,
                        effect + reach,
                        cell[0]));
            }
        }
        return new Table(
                "paths",
                Column.of("group:integer time:text estimate std_error conf_low conf_high units:integer"),
                lines);
    }
}

package org.latentpanel.fitting.checks;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Projection;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.WhiteRegression;

/**
 * Lu and Su's (2014) LM test of K groups against more: whether a unit's regressors still explain the residuals of its
 * group's least squares. With h the unit's hat matrix, the statistic is {@code Σ m_t / √(Σ m_t²)} over units and
 * periods, where {@code m_t = u_t Σ_{s<t} h_ts u_s}.
 *
 * <p>The unit's effect makes its residuals correlate, which gives Σ m_t the mean {@code σ² Σ_t h_tt n_t² / 2}, with n
 * the effect's column at length one. That is of order 1/T, and we take it out, except in the check of least squares,
 * which keeps the uncentred form and allows for it in its size.
 */
final class MoreGroups {
    private MoreGroups() {}

    /** @param excess how much more the units' estimates scatter than their noise explains */
    record Statistic(double value, double excess) {}

    /** @param members each unit's group */
    static Statistic statistic(
            List<WhiteRegression> units, int[] members, ToDoubleFunction<WhiteRegression> weigh, boolean centred) {
        double[] weights = units.stream().mapToDouble(weigh).toArray();
        Map<Integer, Matrix> pooled = IntStream.range(0, members.length)
                .boxed()
                .collect(Collectors.groupingBy(
                        i -> members[i],
                        Collectors.collectingAndThen(
                                Collectors.mapping(i -> units.get(i).moments().times(weights[i]), Collectors.toList()),
                                parts -> EqualSlopes.sum(parts).minimiser())));
        double sum = 0;
        double squares = 0;
        double expected = 0;
        for (int i = 0; i < members.length; i++) {
            WhiteRegression unit = units.get(i);
            double[] residuals = Vectors.scaled(
                    unit.net().residuals(Objects.requireNonNull(pooled.get(members[i]))), Math.sqrt(weights[i]));
            double[][] basis = Projection.onto(unit.net().x()).basis();
            double variance =
                    centred && unit.spare() > 0 ? Vectors.dot(residuals, residuals) / (unit.spare() + unit.rank()) : 0;
            double[] earlier = new double[basis.length];
            for (int t = 0; unit.spare() > 0 && t < residuals.length; t++) {
                double term = 0;
                for (int j = 0; j < basis.length; j++) {
                    double score = basis[j][t] * residuals[t];
                    term += score * earlier[j];
                    earlier[j] += score;
                    expected += score * score;
                    for (double[] effect : unit.net().nuisance()) {
                        sum -= variance * Math.pow(basis[j][t] * effect[t], 2) / 2;
                    }
                }
                sum += term;
                squares += term * term;
            }
        }
        return new Statistic(squares > 0 ? sum / Math.sqrt(squares) : Double.NaN, 2 * sum / expected);
    }

    static Check of(List<WhiteRegression> units, int[] members, ErrorModel errors, Subject subject) {
        int groups = subject.groups().count();
        String name = "more groups: LM";
        // The published test weighs all units alike. Under the default method they are weighed as in the fit.
        Statistic statistic = statistic(
                units,
                members,
                unit -> subject.groups().structure().isPresent()
                        ? errors.weighted(unit).weight()
                        : 1,
                subject.dependsOnGroup());
        if (Double.isNaN(statistic.value)) {
            return Check.impossible(name);
        }
        double probability = Check.upper(statistic.value);
        String count = Text.count(groups, "group");
        // Each nuisance term makes the residuals' squares understate the scores' variance by 1/T of it.
        double benchmark = errors.inflation().mean()
                * units.stream().mapToDouble(unit -> unit.net().y().length).sum()
                / units.stream().mapToDouble(unit -> unit.spare() + unit.rank()).sum();
        boolean differ = probability < Check.LEVEL && 1 + statistic.excess > benchmark + EqualSlopes.HARMFUL_EXCESS;
        String finding = differ
                ? "the slopes differ more than " + count + " can explain"
                : (probability < 0.05 ? "slight" : "no") + " evidence against " + count;
        return Check.of(name, statistic.value, probability, statistic.excess, finding)
                .failsIf(
                        differ && groups > 1 && subject.claimsExactGroups(),
                        Warning.Cause.GROUPING,
                        "Read each group's estimate as an average, or try more with --groups.")
                .failsIf(
                        differ && subject.claimsOneSlope(),
                        Warning.Cause.GROUPING,
                        EqualSlopes.AVERAGE,
                        Verdict.Doubt.UNEQUAL);
    }
}

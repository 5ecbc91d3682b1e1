package org.latentpanel.models.groupedeffects;

import java.util.Arrays;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupRegression;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * Least squares of y on the regressors, both net of each group's own period effects and of any unit effects (Bonhomme
 * and Manresa, 2015), for given groups. The path α_kt is then the period effect of y less the fit of the regressors'.
 *
 * @param grouped how many of the regressors differ by group
 */
record PathEstimator(Panel panel, int grouped, SharedOptions options) {
    record Result(Estimates estimates, Paths paths) {
        PathRule rule() {
            return PathRule.of(paths, estimates.usable());
        }
    }

    Result estimate(Units<Member> members, int groups) {
        Paths paths = Paths.of(panel, members, groups, options.effects());
        return new Result(regression(paths).estimateJointly(equations(members, paths), groups, grouped), paths);
    }

    /** The same without covariances. */
    PathRule rule(Units<Member> members, int groups) {
        Paths paths = Paths.of(panel, members, groups, options.effects());
        Matrix all = regression(paths).coefficients(equations(members, paths)).get(0);
        return PathRule.of(
                paths,
                Lists.of(
                        groups,
                        k -> Matrix.of(
                                panel.regressors().size(),
                                1,
                                (j, unused) -> all.get(JointDesign.place(k, j, groups, grouped)))));
    }

    private GroupRegression regression(Paths paths) {
        return GroupRegression.of(1, options.vcov(), options.longRun())
                .afterPeriodTerms(Arrays.stream(paths.ranks()).sum());
    }

    private Units<GroupRegression.Unit> equations(Units<Member> members, Paths paths) {
        int size = grouped;
        return members.map(member -> {
            Series net = paths.net(member);
            Equation own = Equation.of(
                    net.periods(),
                    net.outcome(),
                    net.regressors(),
                    paths.effects().unitTerms());
            Equation wide = JointDesign.widen(own, member.group(), paths.sizes().length, size)
                    .withLeverage(1.0 / paths.sizes()[member.group()]);
            return new GroupRegression.Unit(member.with(net), 0, List.of(wide), Double.NaN);
        });
    }
}

package org.latentpanel.models.ecm;

import java.util.List;
import java.util.function.Function;
import org.latentpanel.data.Member;
import org.latentpanel.exec.Iteration;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.inference.Equation;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.GroupEstimate;
import org.latentpanel.statistics.inference.GroupRegression;

/**
 * The iterated post-Lasso estimator (Huang, 2018, chapter 3). It alternates each unit's adjustment α_i and covariance
 * Σ_i, by least squares given its group's β, with the group's pooled {@link Gls} for β given those. Without leads and
 * lags that is maximum likelihood.
 *
 * @param leads of the dynamic OLS correction; negative for none
 */
record EcmEstimator(Gls gls, int leads, SharedOptions options) {
    private static final double DIFFERENCE = 1e-5;

    Estimates estimate(Units<Member> members, List<Matrix> start) {
        GroupRegression regression = GroupRegression.of(start.size(), options.vcov(), options.longRun());
        Iteration limits = options.iteration();
        boolean moving = true;
        List<Matrix> current = start;
        // Dynamic OLS is not a descent method, so the plain iteration first finds the neighbourhood.
        for (int window : leads < 0 ? new int[] {leads} : new int[] {-1, leads}) {
            double tolerance = window == leads ? limits.tolerance() : Math.sqrt(limits.tolerance());
            moving = true;
            for (int iteration = 0; moving && iteration < limits.most(); iteration++) {
                GroupRegression.Moves moves = regression.moves(equations(members, current, window), current);
                current = moves.coefficients();
                moving = moves.relativeSize() > tolerance;
            }
        }
        Estimates stacked = regression.estimate(withFeedback(members, current));
        return new Estimates(
                stacked.groups().stream()
                        .map(group -> new GroupEstimate(
                                group.units(),
                                group.idleUnits(),
                                group.observations() / gls.rank(),
                                group.coefficients(),
                                group.usable(),
                                group.covariance(),
                                group.freedom(),
                                group.vcov(),
                                group.residualSquares(),
                                Double.NaN))
                        .toList(),
                stacked.covariance(),
                !moving);
    }

    private Units<GroupRegression.Unit> equations(Units<Member> members, List<Matrix> coefficients, int window) {
        Gls regression = gls;
        return members.map(member -> new GroupRegression.Unit(
                member,
                List.of(Equation.of(regression.given(member.series(), coefficients.get(member.group()), window)))));
    }

    /**
     * An error in the relations passes into the adjustments and back. The covariance needs that rate, found by
     * differences.
     */
    private Units<GroupRegression.Unit> withFeedback(Units<Member> members, List<Matrix> coefficients) {
        Gls regression = gls;
        int window = leads;
        return members.map(member -> {
            Matrix at = coefficients.get(member.group());
            Function<Matrix, NetSeries> given = regression.given(member.series(), window);
            Equation equation = Equation.of(given.apply(at));
            double[] residuals = equation.residuals(at);
            Matrix score = Matrix.cross(equation.x(), residuals);
            Matrix feedback = Matrix.zeros(at.rows(), at.rows());
            for (int j = 0; j < at.rows(); j++) {
                double step = DIFFERENCE
                        * Math.sqrt(Vectors.dot(residuals, residuals) / Vectors.dot(equation.x()[j], equation.x()[j]));
                if (step > 0 && Double.isFinite(step)) {
                    Matrix moved = at.times(1);
                    moved.add(j, 0, step);
                    Equation other = Equation.of(given.apply(moved));
                    feedback.place(
                            0,
                            j,
                            Matrix.cross(other.x(), other.residuals(at))
                                    .minus(score)
                                    .times(1 / step));
                }
            }
            return new GroupRegression.Unit(member, List.of(equation.corrected(equation.correction(), feedback)));
        });
    }
}

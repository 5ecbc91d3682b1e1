package org.latentpanel.simulation;

import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.results.FitResult;

/**
 * The first and last groups of {@code linear-1}, half as far apart, with a trait z that is normal around 0 in one and
 * around 1 in the other. The log odds of the second group are then linear in z, with a slope of 1.
 */
record TraitDesign() implements Design {
    @Override
    public Outline outline() {
        return new Outline("traits", List.of("y", "x1", "x2", "z"), "y=y x=x1,x2 membership-by=z", 0.5, 0.5);
    }

    @Override
    public double[] coefficients(int group) {
        return group == 0 ? new double[] {0.7, 1.3} : new double[] {1.3, 0.7};
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        return (group, draws) -> {
            double[][] x = draws.normals(2, periods);
            double[] errors = Draws.shifted(experiment.disturb(draws.normals(periods), draws), draws.normal());
            return Vectors.concat(
                    new double[][] {Draws.outcome(x, experiment.vary(coefficients(group), draws), errors), x[0], x[1]},
                    Draws.shifted(new double[periods], group + draws.normal()));
        };
    }

    /** With the error of the slope of the log odds. */
    @Override
    public List<Score> score(FitResult result, int fittedGroup, int trueGroup, Experiment experiment) {
        double truth = (fittedGroup == trueGroup) ? 1 : -1;
        return Lists.concat(
                Design.super.score(result, fittedGroup, trueGroup, experiment),
                result.table("membership")
                        .filter(unused -> result.groups() == 2)
                        .map(table -> Score.ofEstimate(
                                "z",
                                truth * table.numbers("estimate")[2] - 1,
                                table.numbers("conf_low")[2] <= truth && truth <= table.numbers("conf_high")[2]))
                        .orElse(List.of()));
    }
}

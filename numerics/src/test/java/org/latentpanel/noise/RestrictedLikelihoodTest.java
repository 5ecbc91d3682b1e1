package org.latentpanel.noise;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.latentpanel.effects.Effects;
import org.latentpanel.effects.NetSeries;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.loss.Moments;

class RestrictedLikelihoodTest {
    /** The textbook formula, with the errors' covariance as a dense matrix. */
    private static double dense(NetSeries unit, double rho) {
        int[] periods = unit.periods();
        Cholesky covariance = Cholesky.of(Matrix.of(
                periods.length, periods.length, (s, t) -> Math.pow(rho, Math.abs(periods[s] - periods[t]))));
        double[][] columns = Vectors.concat(new double[][] {unit.y()}, Vectors.concat(unit.nuisance(), unit.x()));
        Matrix data = Matrix.of(periods.length, columns.length, (t, j) -> columns[j][t]);
        Moments moments = Moments.ofProducts(data.transpose().times(covariance.solve(data)));
        return -(covariance.logDeterminant()
                        + Cholesky.of(moments.gram()).logDeterminant()
                        + (periods.length - moments.size()) * Math.log(moments.minimum()))
                / 2;
    }

    @Property(tries = 30, seed = "1")
    void itIsTheDenseFormulaAcrossGaps(@ForAll long seed) {
        var random = new Random(seed);
        int[] periods = IntStream.range(0, 30)
                .filter(t -> t < 15 || random.nextDouble() < 0.6)
                .toArray();
        Supplier<double[]> noise = () -> DoubleStream.generate(random::nextGaussian)
                .limit(periods.length)
                .toArray();
        var unit = new NetSeries(
                "", periods, noise.get(), new double[][] {noise.get(), noise.get()}, Effects.TREND.columns(periods));
        var likelihood = new RestrictedLikelihood(unit, 0);
        for (double rho : new double[] {-0.6, 0.3, 0.95}) {
            assertThat(likelihood.at(rho) - likelihood.at(0))
                    .isCloseTo(dense(unit, rho) - dense(unit, 0), within(1e-8));
        }
    }
}

package org.latentpanel.statistics.errors;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Effects;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.NetSeries;

class RestrictedLikelihoodTest {
    /** From the moving-average weights of the errors. */
    private static Matrix correlations(int[] periods, Autoregression errors) {
        double[] weights = new double[8_000];
        weights[1] = 1;
        for (int j = 2; j < weights.length; j++) {
            weights[j] = errors.first() * (1 - errors.second()) * weights[j - 1] + errors.second() * weights[j - 2];
        }
        double[] covariances = IntStream.range(0, 30)
                .mapToDouble(lag -> Vectors.dot(Arrays.copyOfRange(weights, lag, weights.length), weights))
                .toArray();
        return Matrix.of(
                periods.length,
                periods.length,
                (s, t) -> covariances[Math.abs(periods[s] - periods[t])] / covariances[0]);
    }

    /** The textbook formula, with the errors' covariance as a dense matrix. */
    private static double dense(NetSeries unit, Autoregression errors) {
        int[] periods = unit.periods();
        Cholesky covariance = Cholesky.of(correlations(periods, errors));
        double[][] columns = Vectors.concat(new double[][] {unit.y()}, Vectors.concat(unit.nuisance(), unit.x()));
        Matrix data = Matrix.of(periods.length, columns.length, (t, j) -> columns[j][t]);
        Moments moments = Moments.ofProducts(data.transpose().times(covariance.solve(data)));
        return -(covariance.logDeterminant()
                        + Cholesky.of(moments.gram()).logDeterminant()
                        + (periods.length - moments.size()) * Math.log(moments.minimum()))
                / 2;
    }

    @Property(tries = 30, seed = "1")
    void itIsTheDenseFormula(@ForAll long seed, @ForAll boolean secondOrder) {
        var random = new Random(seed);
        double second = secondOrder ? random.nextDouble(-0.8, 0.8) : 0;
        int[] periods = IntStream.range(0, 30)
                .filter(t -> t < 15 || secondOrder || random.nextDouble() < 0.6)
                .toArray();
        Supplier<double[]> noise = () -> DoubleStream.generate(random::nextGaussian)
                .limit(periods.length)
                .toArray();
        var unit = new NetSeries(
                "", periods, noise.get(), new double[][] {noise.get(), noise.get()}, Effects.TREND.columns(periods));
        var likelihood = new RestrictedLikelihood(unit, second);
        for (double rho : new double[] {-0.6, 0.3, 0.95}) {
            assertThat(likelihood.at(rho) - likelihood.at(0))
                    .isCloseTo(
                            dense(unit, new Autoregression(rho, second)) - dense(unit, new Autoregression(0, second)),
                            within(1e-8));
            var errors = new Autoregression(rho, second);
            Matrix x = Matrix.of(2, periods.length, (j, t) -> unit.x()[j][t]);
            assertThat(Whitening.of(periods, errors)
                            .covariance(unit.x())
                            .times(errors.innovationShare())
                            .data())
                    .containsExactly(x.sandwich(correlations(periods, errors)).data(), within(1e-8));
        }
    }
}

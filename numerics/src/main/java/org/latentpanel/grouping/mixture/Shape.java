package org.latentpanel.grouping.mixture;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * What the fitted mixture says of the slopes' distribution, as input to the {@link Verdict}. The measures are our own.
 *
 * @param lead of the winner in BIC over the better fit with one group; negative where groups were imposed on it
 * @param tilted whether there is one group, whose precision-weighted centre differs from the units' unweighted mean
 * @param detectable for each slope, about the least standard deviation across units that BIC would have accepted
 * @param cluster beside a single group, units that lie together but are too few for a second
 * @param reliability the correlation of a unit's estimates from its two halves that the first group's spread implies
 */
public record Shape(
        double lead,
        List<Dip> dips,
        Leaning leaning,
        boolean tilted,
        Matrix detectable,
        Optional<Cluster> cluster,
        double reliability) {

    /** @param units how many there are in the whole panel, and {@code centre} their slopes in the data's units */
    public record Cluster(long units, Matrix centre) {}

    /** @param factor the units of the panel for each of the sample */
    public static Shape of(
            MixtureSearch search,
            MixtureSearch.Fitted winner,
            double perParameter,
            List<Evidence> sample,
            Weighing weighing,
            double factor) {

        Optional<Cluster> cluster = search.passedOver()
                .filter(fit -> winner.groups() == 1
                        && (!winner.mixture().hasSpread()
                                || Dip.of(sample, fit.mixture()).get(0).isGap()))
                .map(fit -> {
                    int small = fit.sizes()[0] < fit.sizes()[1] ? 0 : 1;
                    return new Cluster(
                            Math.round(factor * fit.sizes()[small]),
                            weighing.toDataUnits(fit.mixture().centre(small)));
                });
        Leaning leaning = Leaning.of(sample, winner.mixture());
        return new Shape(
                search.single().bic() - winner.bic(),
                Dip.of(sample, winner.mixture()),
                leaning,
                winner.groups() == 1 && (leaning.matters() || Leaning.tiltsCentre(sample, winner.mixture())),
                weighing.toDataUnits(detectable(sample, perParameter)),
                cluster,
                reliability(sample, winner.mixture().root(0)));
    }

    /** The mean over units and slopes of Ω (Ω + 2.5 V)⁻¹: half a unit's rows give about 2.5 times its variance V. */
    private static double reliability(List<Evidence> sample, Matrix root) {
        Matrix scaled = root.times(1 / Math.sqrt(2.5));
        Matrix spread = scaled.outer();
        var precision = new Precision(scaled);
        double sum = 0;
        for (Evidence unit : sample) {
            precision.moveTo(unit);
            sum += Vectors.dot(spread.data(), precision.cells);
        }
        return sum / (sample.size() * root.rows());
    }

    /** A variance ω in one slope raises twice the log likelihood by about ω² Σ P_jj² / 2, which must pay for it. */
    private static double[] detectable(List<Evidence> sample, double perParameter) {
        int size = sample.get(0).own().length;
        return IntStream.range(0, size)
                .mapToDouble(j -> Math.pow(
                        2
                                * perParameter
                                / sample.stream()
                                        .mapToDouble(unit -> Math.pow(unit.gram()[j * size + j], 2))
                                        .sum(),
                        0.25))
                .toArray();
    }

    /** With noise of this standard deviation in each slope, which could hide a spread as large. */
    public Shape blurredBy(Matrix noise) {
        Matrix hidden = Matrix.of(noise.rows(), 1, (j, unused) -> Math.hypot(detectable.get(j), noise.get(j)));
        return new Shape(0, dips, leaning, tilted, hidden, cluster, reliability);
    }
}

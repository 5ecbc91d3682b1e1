package org.latentpanel.structure;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Matrix;

/**
 * What the search found of the distribution of the slopes. {@link Verdict} weighs this with the checks.
 *
 * @param lead of the winner in BIC over the better fit with one group; negative where groups were imposed on it
 * @param detectable for each slope, about the least standard deviation across units that BIC would have accepted
 * @param cluster beside a single group, units that lie together but are too few for a second
 */
public record Shape(double lead, List<Dip> dips, Leaning leaning, Matrix detectable, Optional<Cluster> cluster) {

    /** @param units how many there are in the whole panel, and {@code centre} their slopes in the data's units */
    public record Cluster(long units, Matrix centre) {}

    /** @param factor the units of the panel for each of the sample */
    public static Shape of(
            MixtureSearch search, double perParameter, List<Evidence> sample, Weighing weighing, double factor) {
        MixtureSearch.Fitted winner = search.winner();
        Optional<Cluster> cluster = search.passedOver()
                .filter(fit -> winner.groups() == 1
                        && Dip.of(sample, fit.mixture()).get(0).isGap())
                .map(fit -> {
                    int small = fit.sizes()[0] < fit.sizes()[1] ? 0 : 1;
                    return new Cluster(
                            Math.round(factor * fit.sizes()[small]),
                            weighing.toDataUnits(fit.mixture().centre(small)));
                });
        return new Shape(
                search.single().bic() - winner.bic(),
                Dip.of(sample, winner.mixture()),
                Leaning.of(sample, winner.mixture()),
                weighing.toDataUnits(detectable(sample, perParameter)),
                cluster);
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
}

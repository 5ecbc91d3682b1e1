package org.latentpanel.statistics;

import java.util.List;
import java.util.Map;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Pack;
import org.latentpanel.exec.Packed;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Vectors;

/**
 * Each unit's sufficient statistics, cached as a few dozen numbers so that its rows need not be read again: its name
 * and tags, the cross-products of its loss, those of the estimator's regression where that is another one, and whatever
 * the search for groups adds. Each view has the units in the order of the panel.
 *
 * @param size the coefficients of a loss
 */
public record Digest(Packed<Tags> cache, int size, boolean estimatesApart) {
    private static final int LOSS = 1;
    private static final int ESTIMATING = 2;
    private static final int ADDED = 3;

    public static final Fn.Adder<Pack<Tags>, Series> NO_MORE = (pack, series) -> {};

    /** @param more puts further numbers of a unit, which {@link #added} reads */
    static Digest of(Units<Series> units, Reduction reduction, Fn.Adder<Pack<Tags>, Series> more) {
        Fn<Series, UnitLoss> loss = reduction.loss();
        Fn<Series, NetSeries> estimating = reduction.estimating();
        return new Digest(
                Packed.of(units, (pack, series) -> {
                    pack.put(Vectors.sum(series.outcome())).endPart();
                    loss.apply(series).putIn(pack);
                    pack.endPart();
                    if (estimating != null) {
                        UnitLoss.of(estimating.apply(series), 1).putIn(pack);
                    }
                    more.add(pack.endPart(), series);
                    pack.name(series.id(), series.tags().withoutRows());
                }),
                reduction.coefficients().size(),
                estimating != null);
    }

    /** Of losses that are already made. */
    static Digest of(Units<UnitLoss> losses, int size) {
        return new Digest(
                Packed.of(losses, (pack, loss) -> {
                    loss.putIn(pack.put(0).endPart());
                    pack.name(loss.id(), Tags.NONE);
                }),
                size,
                false);
    }

    Units<UnitLoss> losses() {
        return view(LOSS);
    }

    /** The losses, each with the sum of its unit's outcomes. */
    Units<List<Map.Entry<Double, UnitLoss>>> withOutcomes() {
        int width = size;
        return cache.blocks(numbers -> Map.entry(numbers.next(), UnitLoss.read(numbers.part(LOSS), width)));
    }

    /** The regressions that the estimator pools. */
    public Units<UnitLoss> estimating() {
        return view(estimatesApart ? ESTIMATING : LOSS);
    }

    private Units<UnitLoss> view(int part) {
        int width = size;
        return cache.view(numbers -> UnitLoss.read(numbers.part(part), width));
    }

    public Units<String> names() {
        return cache.view(Pack.Reader::name);
    }

    public Units<Tags> tags() {
        return cache.view(Pack.Reader::shared);
    }

    /** What was added for each unit, in blocks. */
    public <T> Units<List<T>> added(Fn<Pack.Reader<Tags>, T> reading) {
        return cache.blocks(numbers -> reading.apply(numbers.part(ADDED)));
    }
}

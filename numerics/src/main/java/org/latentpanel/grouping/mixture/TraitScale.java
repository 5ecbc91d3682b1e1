package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.MeanShift;

/** Centres and scales the traits that predict membership. A trait that a unit lacks is taken at its mean. */
public record TraitScale(double[] means, double[] deviations) implements Serializable {
    public static final TraitScale NONE = new TraitScale(new double[0], new double[0]);

    /** Refuses traits that cannot tell the sample's units apart. */
    public static TraitScale of(List<String> names, List<Series> sample) {
        List<double[]> traits = Lists.map(sample, series -> series.tags().traits());
        var scale = new TraitScale(new double[names.size()], new double[names.size()]);
        for (int m = 0; m < names.size(); m++) {
            double[] known = MeanShift.column(traits, m);
            scale.means[m] = Vectors.sum(known) / known.length;
            scale.deviations[m] = known.length < 2 ? 0 : Math.sqrt(StatUtils.populationVariance(known));
            if (!(scale.deviations[m] > 1e-9 * Math.abs(scale.means[m]))) {
                throw new InputException(Text.format(
                        "--membership-by has %s, whose mean is the same or missing in all of %s. Remove it, or"
                                + " join rare levels.",
                        Text.quote(names.get(m)), Text.count(sample.size(), "unit")));
            }
        }
        Matrix products = Matrix.zeros(names.size(), names.size());
        sample.forEach(series -> Vectors.addOuter(products.data(), 1, scale.apply(series)));
        Cholesky factor = Cholesky.of(products.mirrored());
        IntStream.range(0, names.size()).filter(factor::isRedundant).findFirst().ifPresent(m -> {
            throw new InputException("--membership-by has " + Text.quote(names.get(m))
                    + ", which is collinear with the traits before it. Remove it.");
        });
        return scale;
    }

    public int count() {
        return means.length;
    }

    public double[] apply(Series series) {
        double[] traits = means.length == 0 ? Evidence.NO_CELLS : new double[means.length];
        for (int m = 0; m < traits.length; m++) {
            double own = series.tags().traits()[m];
            traits[m] = Double.isNaN(own) ? 0 : (own - means[m]) / deviations[m];
        }
        return traits;
    }
}

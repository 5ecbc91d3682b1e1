package org.latentpanel.grouping.mixture;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.latentpanel.Lists;
import org.latentpanel.data.Series;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.linalg.Belief;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.Inflation;
import org.latentpanel.statistics.errors.Persistence;
import org.latentpanel.statistics.errors.SharedTerms;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.Variances;
import org.latentpanel.statistics.inference.JointDesign;

/**
 * Assigns a unit to its most probable group under a fitted mixture, and gives the posterior of its slopes.
 *
 * @param order for each reported group, its index in the mixture
 * @param longRun whether the units' regression is the design's correction, with all leads and lags
 */
public record Membership(Weighing weighing, SlopeMixture mixture, int[] order, boolean longRun)
        implements Serializable {
    private static final String MIXTURE = "membership.mixture";
    private static final String SHAPE = "membership.shape";
    private static final String ORDER = "membership.order";
    private static final String ERRORS = "membership.errors";
    private static final String INFLATION = "membership.inflation";
    private static final String UNSEEN = "membership.unseenNoise";
    private static final String SHARED = "membership.shared";
    private static final String SCALE = "membership.scale";
    private static final String TRAITS = "membership.traits";
    private static final String STRAY_CENTRE = "membership.strayCentre";
    private static final String STRAY_ROOT = "membership.strayRoot";

    /**
     * A unit's place in the mixture.
     *
     * @param slopes those to expect of it, given its own estimate and the mixture, in the data's units
     * @param stray whether it more probably belongs to no group than to any
     */
    public record Placement(Assignment assignment, Matrix slopes, boolean stray) {}

    public Assignment assign(Series series) {
        return assign(List.of(weighing.of(series))).get(0);
    }

    /** The margin is one minus the runner-up's odds against the most probable group. */
    public List<Assignment> assign(List<Evidence> block) {
        var posterior = new UnitPosterior(mixture);
        return Lists.map(block, unit -> {
            posterior.weigh(unit);
            return assignment(posterior);
        });
    }

    public List<Integer> groups(List<Evidence> block) {
        var posterior = new UnitPosterior(mixture);
        return Lists.map(block, unit -> {
            posterior.weigh(unit);
            return ArrayUtils.indexOf(order, posterior.best);
        });
    }

    private Assignment assignment(UnitPosterior posterior) {
        double[] own = posterior.amongGroups();
        double[] chances = new double[order.length];
        int best = 0;
        double second = 0;
        for (int k = 0; k < order.length; k++) {
            chances[k] = own[order[k]];
            best = order[k] == posterior.best ? k : best;
            second = order[k] == posterior.best ? second : Math.max(second, chances[k]);
        }
        return new Assignment(best, 1 - second / chances[best], chances);
    }

    /** @param shifts for each reported group, the correction of its centre */
    public List<Placement> place(List<Evidence> block, List<Matrix> shifts) {
        var posterior = new UnitPosterior(mixture);
        List<Matrix> spreads =
                Lists.of(order.length, k -> mixture.root(order[k]).outer());
        int size = mixture.size();
        var wide = new Precision(weighing.strays().root());
        return Lists.map(block, unit -> {
            posterior.weigh(unit);
            Assignment assignment = assignment(posterior);
            boolean astray = posterior.stray > 1e-9;
            double[] slopes =
                    astray ? Vectors.scaled(weighing.strays().slopes(unit, wide), posterior.stray) : new double[size];
            for (int k = 0; k < order.length; k++) {
                double chance = assignment.probabilities()[k] * (astray ? 1 - posterior.stray : 1);
                int at = order[k] * size;
                for (int a = 0; a < size; a++) {
                    double slope = posterior.centres[at + a] + shifts.get(k).get(a) * weighing.scale()[a];
                    for (int b = 0; b < size; b++) {
                        slope += spreads.get(k).get(a, b) * posterior.pull[at + b];
                    }
                    slopes[a] += chance * slope;
                }
            }
            return new Placement(assignment, weighing.toDataUnits(slopes), posterior.stray > 0.5);
        });
    }

    /** The probability of each reported group for a unit of which only the traits are known. */
    public double[] shares(Series series) {
        double[] shares = mixture.given(weighing.traits().apply(series)).shares();
        return Arrays.stream(order).mapToDouble(k -> shares[k]).toArray();
    }

    /** How far a unit's traits move its expected slopes, in the data's units. With several groups they do not. */
    public Matrix traitShift(Series series) {
        return weighing.toDataUnits(
                        mixture.given(weighing.traits().apply(series)).centre(0))
                .minus(weighing.toDataUnits(mixture.centre(0)));
    }

    /**
     * The posterior of a unit's slopes, in the data's units. In group k it has the mean {@code α + Ω P (b - α)} and the
     * covariance {@code Ω - Ω P Ω}, with P = (V + Ω)⁻¹.
     *
     * @param errors for each reported group, the correction of its centre and the covariance of that centre
     */
    public Belief slopes(Series series, List<Belief> errors) {
        Evidence unit = weighing.of(series);
        var posterior = new UnitPosterior(mixture);
        posterior.weigh(unit);
        int size = mixture.size();
        double[] scale = weighing.scale();
        BiFunction<Matrix, Precision, Matrix> left = (root, precision) -> {
            Matrix spread = root.outer();
            Matrix rest = spread.minus(spread.sandwich(new Matrix(size, size, precision.cells)));
            return Matrix.of(size, size, (a, b) -> rest.get(a, b) / (scale[a] * scale[b]));
        };
        List<Belief> parts = new ArrayList<>();
        double[] chances = new double[order.length + 1];
        for (int k = 0; k < order.length; k++) {
            int at = order[k] * size;
            Matrix root = mixture.root(order[k]);
            Matrix mean = Matrix.vector(Arrays.copyOfRange(posterior.centres, at, at + size))
                    .plus(root.outer().times(Matrix.vector(Arrays.copyOfRange(posterior.pull, at, at + size))));
            parts.add(new Belief(
                    weighing.toDataUnits(mean.data()).plus(errors.get(k).mean()),
                    left.apply(root, posterior.precision(order[k]))
                            .plus(errors.get(k).covariance())));
            chances[k] = posterior.probability[order[k]];
        }
        var wide = new Precision(weighing.strays().root());
        parts.add(new Belief(
                weighing.toDataUnits(weighing.strays().slopes(unit, wide)),
                left.apply(weighing.strays().root(), wide)));
        chances[order.length] = posterior.stray;
        return Belief.mixture(chances, parts);
    }

    /** The standard deviation of each slope within a reported group, in the data's units. */
    public Matrix deviations(int group) {
        Matrix spread = mixture.root(order[group]).outer();
        return weighing.toDataUnits(IntStream.range(0, mixture.size())
                .mapToDouble(j -> Math.sqrt(spread.get(j, j)))
                .toArray());
    }

    /** All but the model's design, by names that are part of the saved format. */
    public Map<String, Matrix> parameters() {
        ErrorModel errors = weighing.errors();
        Map<String, Matrix> all = new TreeMap<>(Map.of(
                MIXTURE,
                mixture.parameters(),
                SHAPE,
                Matrix.vector(IntStream.concat(
                                IntStream.of(mixture.spread().kind().ordinal()),
                                Arrays.stream(mixture.spread().cells()))
                        .asDoubleStream()
                        .toArray()),
                ORDER,
                Matrix.vector(Arrays.stream(order).asDoubleStream().toArray()),
                ERRORS,
                Matrix.vector(
                        errors.persistence().centre(),
                        errors.persistence().spread(),
                        errors.variances().shape(),
                        errors.variances().scale(),
                        errors.persistence().second(),
                        errors.design().errors() == UnitDesign.Errors.UNWHITENED ? 1 : 0,
                        longRun ? 1 : 0),
                UNSEEN,
                Matrix.vector(errors.inflation().unseen()),
                INFLATION,
                errors.inflation().root(),
                SHARED,
                errors.shared().estimate(),
                SCALE,
                Matrix.vector(weighing.scale()),
                STRAY_CENTRE,
                weighing.strays().centre(),
                STRAY_ROOT,
                weighing.strays().root()));
        if (weighing.traits().count() > 0) {
            all.put(
                    TRAITS,
                    JointDesign.stack(List.of(
                            Matrix.vector(weighing.traits().means()),
                            Matrix.vector(weighing.traits().deviations()))));
        }
        return all;
    }

    /** The rule among saved parameters, if they hold one. */
    public static Optional<Membership> open(Map<String, Matrix> parameters, Supplier<UnitDesign> model) {
        if (!parameters.containsKey(MIXTURE)) {
            return Optional.empty();
        }
        Function<String, Matrix> saved = name -> Objects.requireNonNull(parameters.get(name), name);
        // Format 2 has only the first four of these numbers, and no unseen noise.
        double[] noise = Arrays.copyOf(saved.apply(ERRORS).data(), 7);
        UnitDesign offered = model.get();
        UnitDesign chosen = noise[6] > 0 ? offered.of(offered.corrections().get(0)) : offered;
        UnitDesign design = noise[5] > 0 ? chosen.with(UnitDesign.Errors.UNWHITENED) : chosen;
        Matrix root = saved.apply(INFLATION);
        var errors = new ErrorModel(
                design,
                new Persistence(noise[0], noise[1], noise[4]),
                new Variances(noise[2], noise[3]),
                parameters.containsKey(UNSEEN)
                        ? new Inflation(root, saved.apply(UNSEEN).data())
                        : Inflation.of(root),
                new SharedTerms(design.common(), design.periods(), saved.apply(SHARED)));
        List<Matrix> traits = JointDesign.split(parameters.getOrDefault(TRAITS, Matrix.vector()), 2);
        var weighing = new Weighing(
                errors,
                saved.apply(SCALE).data(),
                new Strays(saved.apply(STRAY_CENTRE), saved.apply(STRAY_ROOT)),
                List.of(),
                1,
                new TraitScale(traits.get(0).data(), traits.get(1).data()));
        int[] order = whole(saved.apply(ORDER));
        int[] shape = whole(saved.apply(SHAPE));
        Spread.Kind kind = Spread.Kind.values()[shape[0]];
        // Format 2 does not list the cells.
        Spread spread = shape.length > 1
                ? new Spread(kind, Arrays.copyOfRange(shape, 1, shape.length))
                : Spread.of(kind, order.length, design.size());
        return Optional.of(new Membership(
                weighing,
                new SlopeMixture(order.length, design.size(), spread, saved.apply(MIXTURE)),
                order,
                noise[6] > 0));
    }

    private static int[] whole(Matrix numbers) {
        return Arrays.stream(numbers.data()).mapToInt(number -> (int) number).toArray();
    }
}

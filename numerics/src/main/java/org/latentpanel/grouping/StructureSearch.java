package org.latentpanel.grouping;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Warning;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Weights;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Partition;
import org.latentpanel.grouping.classo.Penalty;
import org.latentpanel.grouping.mixture.Assessment;
import org.latentpanel.grouping.mixture.Centres;
import org.latentpanel.grouping.mixture.Evidence;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.grouping.mixture.MixtureSearch;
import org.latentpanel.grouping.mixture.Optimum;
import org.latentpanel.grouping.mixture.OwnRange;
import org.latentpanel.grouping.mixture.Shape;
import org.latentpanel.grouping.mixture.SlopeMixture;
import org.latentpanel.grouping.mixture.TraitFit;
import org.latentpanel.grouping.mixture.TraitScale;
import org.latentpanel.grouping.mixture.Weighing;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.Standardization;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.errors.Diagnosis;
import org.latentpanel.statistics.errors.ErrorModel;
import org.latentpanel.statistics.errors.SharedTerms;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteRegression;
import org.latentpanel.statistics.inference.SlopeNoise;

/**
 * The default method, which is our own. It (1) reduces each unit to its estimate b_i with the variance V_i, allowing
 * for autoregressive errors; (2) classifies by the C-Lasso for each K; (3) from those groups fits the mixture
 * {@code b_i ~ Σ_k π_k t(α_k, V_i + Ω_k)}, with and without a covariance Ω of the slopes within groups; (4) chooses by
 * BIC on a bounded sample, since on a million units BIC would buy groups for any flaw in the error model; and (5)
 * solves the winner on all units. A unit "steers" if it enters the likelihood: it has residuals, and no outlying
 * ("gross") cell.
 *
 * @param cointegrated whether the model has unit roots, and a sample's residuals are stationary
 * @param predictors the traits that predict membership; K and the verdict are settled without them
 */
public record StructureSearch(
        Panel panel,
        Reduction reduction,
        Standardization scaling,
        Function<Losses, Tuning> tuning,
        UnitDesign design,
        Diagnosis.Assumption assumed,
        Predicate<List<Series>> cointegrated,
        Search search,
        List<String> predictors,
        Progress progress) {
    static final int LEAST_UNITS = 6;

    /** With more units, the published search, which is only reported for comparison, gets just a few sweeps. */
    private static final int MOST_SEARCHED_TWICE = 500;

    /** In the C-Lasso, whose loss has no heavy tail, no unit weighs more than this many typical ones. */
    private static final double MOST_WEIGHT = 5;

    /**
     * Step 1: the error model, and the sample's GLS regressions under it.
     *
     * @param drawn the sample, and {@code white} the whitened regressions of those of its units that steer
     * @param shared the period effects and common slopes, if the model has any, and {@code corrected} the same from the
     *     regression with all leads and lags, if that gives the estimates
     */
    private record Weighed(
            List<Series> drawn,
            List<WhiteRegression> white,
            Weighing weighing,
            Diagnosis diagnosis,
            Optional<SharedTerms.Solved> shared,
            Optional<SharedTerms.Solved> corrected) {}

    /** Where the mixture cannot serve, the groups are those of the published procedure, and a warning says so. */
    public Groups find() {
        // A curve has dozens of coefficients, and a unit costs their cube in each step of the search.
        List<Series> drawn = panel.draw(
                design.role() == UnitDesign.Role.PATHS ? Panel.SMALL_SAMPLE : Panel.PILOT,
                search.iteration().seed());
        Losses pilot = Losses.ofSample(panel, drawn, reduction, scaling);
        if (!pilot.vary() || search.lacksPeriods(pilot, panel.sample().units())) {
            // Only all units can tell whether the model must be refused.
            Losses all = Losses.of(panel, reduction, scaling);
            search.requirePeriods(all, panel.sample().units());
            all.units().release();
        }
        return weigh(drawn).map(units -> choose(units, pilot)).orElseGet(this::unweighable);
    }

    private Units<Series> steering() {
        return panel.units().filter(series -> !series.hasGrossCells());
    }

    private Optional<Weighed> weigh(List<Series> drawn) {
        progress.report(() -> "Weighing the units");
        List<Series> clean =
                drawn.stream().filter(series -> !series.hasGrossCells()).toList();
        if (clean.size() < LEAST_UNITS) {
            return Optional.empty();
        }
        Diagnosis diagnosis = Diagnosis.of(design, assumed, clean);
        ErrorModel first = diagnosis.errors();
        Optional<SharedTerms.Solved> shared =
                design.hasSharedTerms() ? Optional.of(first.solveShared(steering())) : Optional.empty();
        ErrorModel errors = shared.map(solved -> first.with(solved.terms())).orElse(first);
        List<WhiteRegression> white =
                clean.stream().map(errors::whiten).filter(Weighing::canSteer).toList();
        int needed = Math.max(Math.max(LEAST_UNITS, clean.size() / 4), Collections.max(search.groups()));
        if (white.size() < needed) {
            return Optional.empty();
        }
        List<ErrorModel.Corrected> corrections =
                Lists.map(diagnosis.corrections(), other -> errors.corrected(other, steering()));
        Weighing weighing = Weighing.of(
                        errors,
                        white,
                        Lists.map(corrections, ErrorModel.Corrected::errors),
                        clean.stream().mapToDouble(Weights::mean).average().orElseThrow())
                .with(TraitScale.of(predictors, drawn));
        return Optional.of(new Weighed(
                drawn,
                white,
                weighing,
                diagnosis,
                shared,
                errors.design().isReplaced() ? corrections.get(0).shared() : shared));
    }

    private Groups choose(Weighed units, Losses pilot) {
        Tuning rates = tuning.apply(pilot);
        Weighing weighing = units.weighing();
        List<Series> drawn = units.drawn();
        double factor = (double) panel.sample().units() / drawn.size();
        Search sampled = search.onSample(1 / factor);
        Lasso rough = classify(units.white(), weighing.errors(), sampled, rates);

        progress.report(() -> "Fitting the mixtures");
        List<Evidence> sample = Lists.map(units.white(), weighing::of);
        // With unit roots, the information on a slope grows T times faster.
        double charge = Math.log(sample.size() * Math.pow(panel.sample().meanPeriods(), rates.power() - 1));
        int threads = panel.units().engine().parallelism();
        MixtureSearch mixtures = new MixtureSearch(
                        sample, search.groups(), sampled.leastGroupSize(), charge, search.iteration(), threads)
                .run(rough.starts(weighing));
        MixtureSearch.Fitted winner = mixtures.winner();

        progress.report(() -> "Reducing each unit to its estimate");
        Losses losses = Losses.of(
                panel, reduction, scaling, (pack, series) -> weighing.of(series).putIn(pack));
        search.requirePeriods(losses, panel.sample().units());
        Units<List<Evidence>> evidence = weighing.evidenceIn(losses.digest());
        Function<SlopeMixture, Optimum> solve =
                start -> Optimum.of(evidence, start, search.iteration().most(), progress);
        Optimum plain = solve.apply(winner.mixture());
        Optimum informed =
                predictors.isEmpty() ? plain : solve.apply(plain.mixture().withTraits(predictors.size()));
        // With one group the estimate stays the mean slope, whatever the traits make of each unit's.
        Optimum optimum = winner.groups() > 1 ? informed : plain;
        if (Arrays.stream(optimum.sizes()).anyMatch(size -> size == 0)) {
            return imposed(losses, winner.groups());
        }
        int[] order = order(optimum);
        Lasso lasso = rough.with(sampled.at(order.length));
        Shape shape = Shape.of(mixtures, winner, charge, sample, weighing, factor);
        var rule = new Membership(
                weighing, informed.mixture(), order, units.diagnosis().longRun());
        Plausibility plausibility = plausibility(drawn, pilot, rule);
        Optional<List<Evidence>> averaged =
                plausibility.callsForMean(rule, shape) ? Optional.of(sample) : Optional.empty();
        Centres corrected = centres(units, weighing, evidence, optimum, averaged);
        boolean rejected = plausibility.rejectsCorrection(units.diagnosis(), corrected);
        Membership reported =
                rejected ? new Membership(weighing.uncorrected(), informed.mixture(), order, false) : rule;
        Centres centres = rejected ? centres(units, reported.weighing(), evidence, optimum, averaged) : corrected;
        Matrix covariance = (informed == optimum
                        ? centres
                        : centres(units, weighing, evidence, informed, Optional.empty()))
                .ofParameters();
        UnitDesign.Role role = design.role();
        var structure = new Structure(
                new Assessment(units.diagnosis(), shape, reported, Optional.empty()),
                optimum,
                evidence,
                centres,
                lasso.centres(winner, order),
                Lists.map(mixtures.table(), fit -> lasso.candidate(fit, fit == winner ? optimum : null, factor)),
                mixtures.stability(),
                drawn.size(),
                () -> otherChoices(drawn, pilot, losses, sampled),
                plausibility,
                Optional.of(new TraitFit(informed, covariance, reported, drawn))
                        .filter(unused -> !predictors.isEmpty()),
                role == UnitDesign.Role.ESTIMATES
                        || (role == UnitDesign.Role.UNLESS_EXACT
                                && optimum.mixture().hasSpread()));
        return Groups.of(panel, losses, structure, warnings(structure, losses, rejected));
    }

    /** @param weighing with or without the design's corrections */
    private Centres centres(
            Weighed units,
            Weighing weighing,
            Units<List<Evidence>> evidence,
            Optimum optimum,
            Optional<List<Evidence>> averaged) {
        boolean clustered = units.drawn().get(0).tags().rows().clusters() != null;
        return Centres.of(
                evidence,
                steering(),
                weighing,
                weighing.corrections().isEmpty() ? units.shared() : units.corrected(),
                optimum,
                order(optimum),
                clustered,
                averaged);
    }

    private List<Warning> warnings(Structure structure, Losses losses, boolean uncorrected) {
        return Lists.concat(
                Warning.of(
                        Warning.Cause.LEVELS,
                        uncorrected
                                ? List.of("The correction by dynamic OLS is left out, since it would take an"
                                        + " estimate outside the middle 80% of the units' own.")
                                : List.of()),
                Warning.of(
                        Warning.Cause.GROUPING,
                        search.warnings(structure.chosen(), panel.sample().units())),
                Warning.of(Warning.Cause.DEGENERATE_UNITS, losses.warnings(true)));
    }

    private Plausibility plausibility(List<Series> drawn, Losses pilot, Membership rule) {
        return new Plausibility(
                OwnRange.of(
                        drawn,
                        rule,
                        design.periods().length > 0
                                ? Lists.map(drawn, rule.weighing().errors()::leastSquares)
                                : pilot.units().map(UnitLoss::ownEstimate).collect()),
                () -> cointegrated.test(
                        drawn.stream().filter(series -> !series.hasGrossCells()).toList()));
    }

    private Groups imposed(Losses losses, int groups) {
        return published(losses)
                .imposed("The mixture does not hold " + groups
                        + " groups apart, so the groups and the estimates are those of the published"
                        + " procedure, and the intervals are too narrow. Ask for fewer with --groups.");
    }

    private Groups published(Losses losses) {
        return Groups.find(panel, reduction, losses, tuning.apply(losses), search, progress);
    }

    private Groups unweighable() {
        return published(Losses.of(panel, reduction, scaling))
                .warned("The default method needs " + LEAST_UNITS
                        + " units, and a quarter of all, whose own fit leaves residuals. So the"
                        + " published procedure ran, which gives no verdict and takes the groups as given.");
    }

    /** By falling size and then by first coefficient. */
    private static int[] order(Optimum optimum) {
        return IntStream.range(0, optimum.sizes().length)
                .boxed()
                .sorted(Comparator.<Integer>comparingLong(k -> -optimum.sizes()[k])
                        .thenComparingDouble(k -> optimum.mixture().centre(k)[0]))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** The published search on the sample, with the criteria's penalties for the whole panel. */
    private Structure.OtherChoices otherChoices(List<Series> drawn, Losses pilot, Losses losses, Search sampled) {
        if (search.groups().size() == 1) {
            return new Structure.OtherChoices(
                    search.groups().get(0), search.groups().get(0), false);
        }
        double noise = SlopeNoise.of(Lists.map(Lists.first(drawn, SlopeNoise.SAMPLE), reduction.regression()::apply))
                .splitNoise();
        Tuning rates = tuning.apply(losses);
        boolean quick = drawn.size() > MOST_SEARCHED_TWICE;
        Penalty penalty =
                Problem.of(losses, panel.sample().units(), rates, noise).penalty();
        Grid grid = Grid.of(
                new Problem(losses, drawn.size(), rates, penalty, noise),
                quick ? sampled.inFewSweeps(sampled.constants()) : sampled,
                Progress.SILENT);
        List<Partition> partitions = Lists.map(grid.tryOn(pilot.units().collect()), Grid.Tried::partition);
        return new Structure.OtherChoices(
                grid.choice(partitions, Criterion.Kind.PAPER), grid.choice(partitions, Criterion.Kind.LARGE_N), quick);
    }

    /** The C-Lasso on the whitened and weighted losses. */
    private Lasso classify(List<WhiteRegression> white, ErrorModel errors, Search sampled, Tuning rates) {
        double[] sizes = white.stream()
                .mapToDouble(unit -> unit.moments().squares() / errors.variance(unit))
                .toArray();
        double most = MOST_WEIGHT * Vectors.median(sizes);
        List<UnitLoss> weighted = Lists.of(white.size(), i -> {
            WhiteRegression unit = white.get(i);
            int rows = unit.net().y().length;
            return new UnitLoss(
                    unit.net().id(),
                    rows,
                    unit.spare() + unit.rank(),
                    unit.moments().times(Math.min(1, most / sizes[i]) / errors.variance(unit)),
                    Math.pow(rows, rates.power()));
        });
        Losses all = Losses.of(weighted, panel.units().engine().parallelism(), Standardization.POOLED);
        return new Lasso(Problem.of(all, weighted.size(), rates, 0), weighted, Map.of()).with(sampled.rough());
    }
}

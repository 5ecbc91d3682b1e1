package org.latentpanel.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latentpanel.InputException;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.classo.Assignment;
import org.latentpanel.classo.Classification;
import org.latentpanel.classo.Classifier;
import org.latentpanel.classo.Penalty;
import org.latentpanel.classo.Problem;
import org.latentpanel.classo.Refinement;
import org.latentpanel.classo.Search;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.longrun.SlopeNoise;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.NetSeries;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;

/**
 * The units' groups, found or given.
 *
 * @param search empty if the groups were given
 */
public record Groups(
        int count,
        Units<Member> members,
        Units<Assignment> assignments,
        Numbering numbering,
        Optional<Classification> search,
        List<String> warnings) {
    /** A unit's σ is taken as at least this share of the panel's. */
    private static final double SIGMA_FLOOR = 0.05;

    private static final double PERSISTENT = 0.7;

    private enum Sum {
        UNITS
    }

    /**
     * Classifies the units, unless the panel has known groups.
     *
     * @param noise of the units' own estimates, from a sample of them
     */
    public static Groups of(
            Panel panel,
            Losses losses,
            Tuning tuning,
            Function<List<Series>, SlopeNoise> noise,
            Settings settings,
            Progress progress) {
        if (!panel.groupLabels().isEmpty()) {
            return known(panel);
        }
        long units = panel.sample().units();
        Search search = Search.of(settings, units);
        if (search.classifies() && 2 * losses.tooShort() > units) {
            throw new InputException(Text.format(
                    "Too few periods: %,d of %s are too short to fit %s of their own with a period to spare. Use fewer"
                            + " terms or longer series, or pass --groups 1.",
                    losses.tooShort(),
                    Text.count(units, "unit"),
                    Text.count(losses.pooled().size(), "coefficient")));
        }

        SlopeNoise sampled =
                search.classifies() ? noise.apply(panel.draw(SlopeNoise.SAMPLE, search.seed())) : SlopeNoise.NONE;
        double variance = Math.max(losses.ownSquares(), 1e-12 * losses.pooled().squares()) / losses.observations();
        var penalty = new Penalty(
                losses.scale(settings),
                tuning.metric(),
                SIGMA_FLOOR * Math.sqrt(variance),
                (double) losses.observations() / units,
                tuning.periodExponent());
        Classification found = Classifier.classify(
                new Problem(
                        losses.units(),
                        units,
                        losses.observations(),
                        penalty,
                        tuning.lambdaRate(),
                        tuning.groupPenalty(),
                        sampled.splitNoise(),
                        tuning.refit()),
                search,
                progress);
        List<String> warnings = new ArrayList<>(found.warnings());
        if (search.classifies()) {
            warnings.addAll(losses.warnings());
        }
        if (found.publishedChoice() > found.groups() && sampled.autocorrelation() > PERSISTENT) {
            warnings.add(Text.format(
                    "The errors are persistent (autocorrelation %.2f), so the units' slopes differ much by chance. --ic"
                            + " paper ignores this and would choose %d groups. If the variables have unit roots and are"
                            + " not cointegrated, fit their differences.",
                    sampled.autocorrelation(), found.publishedChoice()));
        }
        Units<Member> members =
                panel.units().zip(found.assignments(), (series, assignment) -> new Member(series, assignment.group()));
        return new Groups(
                found.groups(),
                members,
                found.assignments(),
                settings.isGiven(ModelOptions.KEEP_NUMBERS)
                        ? Numbering.after(members, found.groups())
                        : Numbering.plain(found.groups()),
                Optional.of(found),
                warnings);
    }

    /** The noise of units that are fitted by least squares. */
    public static Function<List<Series>, SlopeNoise> noiseOf(Fn<Series, NetSeries> regression) {
        return sample -> SlopeNoise.of(sample.stream().map(regression::apply).toList());
    }

    /** For a model without groups. */
    public static Groups single(Panel panel) {
        return new Groups(
                1,
                panel.units().map(Member::pooled),
                panel.units().map(series -> new Assignment(0, Double.NaN)),
                Numbering.plain(1),
                Optional.empty(),
                List.of());
    }

    private static Groups known(Panel panel) {
        Totals<Sum> sizes = panel.units().total((sums, series) -> sums.add(Sum.UNITS, series.knownGroup(), 1));
        List<String> labels = panel.groupLabels();
        for (int group = 0; group < labels.size(); group++) {
            if (!sizes.has(Sum.UNITS, group)) {
                throw new InputException("Group " + Text.quote(labels.get(group))
                        + " of --known-groups has no unit in the sample. Remove its rows.");
            }
        }
        return new Groups(
                labels.size(),
                panel.units().map(series -> new Member(series, series.knownGroup())),
                panel.units().map(series -> new Assignment(series.knownGroup(), Double.NaN)),
                Numbering.plain(labels.size()),
                Optional.empty(),
                List.of());
    }

    /** A group's C-Lasso estimate; NaN if the groups were given. */
    public Matrix centre(int group, int size) {
        return search.map(found -> found.grouping().centre(group))
                .orElseGet(() -> Matrix.zeros(size, 1).times(Double.NaN));
    }

    public Optional<Refinement> refinement() {
        return search.flatMap(Classification::refinement);
    }
}

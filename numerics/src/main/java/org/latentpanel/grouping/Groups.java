package org.latentpanel.grouping;

import java.util.AbstractMap;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.data.Member;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Hashing;
import org.latentpanel.exec.Packed;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.grouping.classo.Assignment;
import org.latentpanel.grouping.mixture.Assessment;
import org.latentpanel.grouping.mixture.Membership;
import org.latentpanel.grouping.mixture.Verdict;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.statistics.Losses;
import org.latentpanel.statistics.Moments;
import org.latentpanel.statistics.Reduction;
import org.latentpanel.statistics.UnitLoss;
import org.latentpanel.statistics.inference.Contribution;
import org.latentpanel.statistics.inference.Estimates;
import org.latentpanel.statistics.inference.SlopeNoise;

/**
 * The partition of the units into groups, found or given, with their {@code Origin} and the sums that estimators need.
 *
 * @param assessment the mixture's findings, from which the verdict is drawn; empty if the default method did not run
 * @param imposed whether it found that the data do not hold this many groups
 */
public record Groups(
        int count,
        Losses losses,
        Units<Member> members,
        Units<Assignment> assignments,
        Numbering numbering,
        Origin origin,
        Optional<Assessment> assessment,
        boolean imposed,
        List<Warning> warnings) {
    private enum Sum {
        UNITS,
        MOMENTS
    }

    private static Groups of(
            Panel panel,
            int count,
            Losses losses,
            Units<Assignment> assignments,
            Origin origin,
            List<Warning> warnings) {
        return new Groups(
                count,
                losses,
                members(panel, assignments),
                assignments,
                Numbering.plain(count),
                origin,
                Optional.empty(),
                false,
                warnings);
    }

    private static Units<Member> members(Panel panel, Units<Assignment> assignments) {
        return panel.units().zip(assignments, (series, own) -> new Member(series, own.group()));
    }

    /** Classifies the units by the published procedure. */
    public static Groups find(
            Panel panel, Reduction reduction, Losses losses, Tuning tuning, Search asked, Progress progress) {
        long units = panel.sample().units();
        Search search = asked.within(units);
        search.requirePeriods(losses, units);
        SlopeNoise noise = search.classifies()
                ? SlopeNoise.of(Lists.map(
                        panel.draw(SlopeNoise.SAMPLE, search.iteration().seed()), reduction.regression()::apply))
                : SlopeNoise.NONE;
        Classification found =
                Classifier.classify(Problem.of(losses, units, tuning, noise.splitNoise()), search, progress);
        List<Warning> warnings = Lists.concat(
                Warning.of(Warning.Cause.GROUPING, found.warnings()),
                Warning.of(Warning.Cause.DEGENERATE_UNITS, search.classifies() ? losses.warnings(false) : List.of()));
        return of(panel, found.groups(), losses, found.assignments(), found, warnings);
    }

    static Groups of(Panel panel, Losses losses, Structure structure, List<Warning> warnings) {
        Membership rule = structure.membership();
        // The table of units takes the probabilities from the evidence, so only the groups are kept.
        Units<Assignment> assignments = Packed.<Integer, Integer>of(
                        structure.evidence().flatMap(block -> rule.groups(block).iterator()),
                        (pack, group) -> pack.name("", group))
                .view(numbers -> new Assignment(numbers.shared(), Double.NaN));
        return of(panel, rule.order().length, losses, assignments, structure, warnings)
                .assessed(structure.assessment());
    }

    /** @param rule places a unit among the groups that have units */
    public static Groups of(
            Panel panel, Losses losses, DirectSearch found, Search search, Fn<Series, Assignment> rule) {
        Candidate chosen = found.chosen();
        int count = chosen.groupsFound();
        List<String> lost = count < chosen.groups()
                ? List.of(Text.format("Only %d of the %d groups have any units.", count, chosen.groups()))
                : List.of();
        List<Warning> warnings = Warning.of(
                Warning.Cause.GROUPING,
                Lists.concat(lost, search.warnings(chosen, panel.sample().units())));
        return of(panel, count, losses, panel.units().map(rule).cache(), found, warnings);
    }

    public static Groups single(Panel panel, Losses losses) {
        return given(1, panel, losses, tags -> 0);
    }

    public static Groups known(Panel panel, Losses losses) {
        Totals<Sum> sizes = losses.tags().total((sums, tags) -> sums.add(Sum.UNITS, tags.knownGroup(), 1));
        List<String> labels = panel.groupLabels();
        for (int group = 0; group < labels.size(); group++) {
            if (!sizes.has(Sum.UNITS, group)) {
                throw new InputException("Group " + Text.quote(labels.get(group))
                        + " of --known-groups has no unit in the sample. Remove its rows.");
            }
        }
        return given(labels.size(), panel, losses, Tags::knownGroup);
    }

    private static Groups given(int count, Panel panel, Losses losses, Fn<Tags, Integer> group) {
        Units<Member> members = panel.units().map(series -> new Member(series, group.apply(series.tags())));
        Units<Assignment> assignments = losses.tags().map(tags -> new Assignment(group.apply(tags), Double.NaN));
        return new Groups(
                count,
                losses,
                members,
                assignments,
                Numbering.plain(count),
                new Origin.Given(),
                Optional.empty(),
                false,
                List.of());
    }

    public Groups warned(String warning) {
        List<Warning> all = Lists.concat(Warning.of(Warning.Cause.MODEL, List.of(warning)), warnings);
        return new Groups(count, losses, members, assignments, numbering, origin, assessment, imposed, all);
    }

    Groups imposed(String warning) {
        return new Groups(count, losses, members, assignments, numbering, origin, assessment, true, warnings)
                .warned(warning);
    }

    public Groups assessed(Assessment found) {
        return new Groups(
                count, losses, members, assignments, numbering, origin, Optional.of(found), imposed, warnings);
    }

    /** Under the numbers of the earlier result that the series know. */
    public Groups renumbered() {
        return new Groups(
                count,
                losses,
                members,
                assignments,
                Numbering.after(members, count),
                origin,
                assessment,
                imposed,
                warnings);
    }

    /** The same groups, with their members' series taken from another panel of the same units. */
    public Groups on(Panel other) {
        return new Groups(
                count,
                losses,
                members(other, assignments),
                assignments,
                numbering,
                origin,
                assessment,
                imposed,
                warnings);
    }

    /** With the choice made between the mixture's centres and the model's {@code own} estimates. */
    public Groups given(Estimates own) {
        Origin knowing = origin instanceof Structure found ? found.given(own) : origin;
        return new Groups(count, losses, members, assignments, numbering, knowing, assessment, imposed, warnings);
    }

    /** With the LM tests that chose these groups of the published procedure. */
    public Groups tested(List<Classification.Test> tests) {
        Origin tested = foundBy(Classification.class).orElseThrow().with(tests);
        return new Groups(count, losses, members, assignments, numbering, tested, assessment, imposed, warnings);
    }

    public <T extends Origin> Optional<T> foundBy(Class<T> kind) {
        return Optional.of(origin).filter(kind::isInstance).map(kind::cast);
    }

    /** The outcome of the default method, if that found the groups. */
    public Optional<Structure> structure() {
        return foundBy(Structure.class);
    }

    public boolean wereSearched() {
        return !(origin instanceof Origin.Given);
    }

    /** Each group's summed losses. */
    public List<Moments> sums() {
        Totals<Sum> totals = losses.units()
                .zip(assignments, Map::entry)
                .total((sums, unit) -> sums.add(
                        Sum.MOMENTS,
                        unit.getValue().group(),
                        unit.getKey().moments().products()));
        return Lists.of(count, group -> Moments.ofProducts(totals.matrix(Sum.MOMENTS, group)));
    }

    public Units<Matrix> ownEstimates() {
        return netOfPeriodEffects().orElseGet(() -> losses.units().map(UnitLoss::ownEstimate));
    }

    /**
     * The units' own estimates net of the period effects, where the default method has estimated some. Subtracting
     * period means instead leaves (β_i - β̄)' x̄_t in the errors.
     */
    public Optional<Units<Matrix>> netOfPeriodEffects() {
        return structure()
                .filter(found -> found.errors().design().periods().length > 0)
                .map(found -> found.evidence().flatMap(List::iterator).map(unit -> Matrix.vector(unit.plain())));
    }

    /** Starting values for an estimator. */
    public List<Matrix> minimisers() {
        return origin instanceof Structure found
                ? found.centres().coefficients()
                : Lists.map(sums(), Moments::minimiser);
    }

    /** The C-Lasso estimates; vectors without cells if the groups were given. */
    public List<Matrix> centres() {
        return Lists.of(count, origin::centre);
    }

    public Optional<Refinement> refinement() {
        return foundBy(Classification.class).flatMap(Classification::refinement);
    }

    /** @param others the doubts of the checks, the estimates and the model */
    public Optional<Verdict> verdict(List<Verdict.Doubt> others) {
        List<Verdict.Doubt> all =
                Lists.concat(others, structure().map(Structure::doubts).orElse(List.of()));
        return imposed
                ? Optional.of(new Verdict(Verdict.Kind.BANDS, Optional.of(Verdict.Doubt.IMPOSED)))
                : assessment.map(found -> found.verdict(all));
    }

    /** At most this many members, the same for a seed on any partitioning. */
    public List<Member> draw(Panel panel, int most, long seed) {
        List<Series> drawn = panel.draw(most, seed);
        if (origin instanceof Structure found) {
            return Lists.map(
                    drawn,
                    series -> new Member(
                            series,
                            count == 1 ? 0 : found.membership().assign(series).group()));
        }
        long bound = Hashing.of(seed, drawn.get(drawn.size() - 1).id());
        Map<String, Integer> found = losses
                .digest()
                .names()
                .zip(assignments, (name, own) -> new AbstractMap.SimpleEntry<>(name, own.group()))
                .filter(unit -> Hashing.of(seed, unit.getKey()) <= bound)
                .collect()
                .stream()
                .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue));
        return Lists.map(drawn, series -> new Member(series, Objects.requireNonNull(found.get(series.id()))));
    }

    /** Each unit's regression as the estimator pools it, with no pass over the rows. */
    public Units<Contribution> reduced() {
        return losses.digest()
                .estimating()
                .zip(assignments, (loss, own) -> new Contribution.Reduced(own.group(), loss));
    }

    /** The members that enter the estimates: those without an outlying cell. */
    public Units<Member> steering() {
        return members.filter(member -> !member.series().hasGrossCells());
    }

    /**
     * The estimates to report: a mixture's where one supplies them, and otherwise the post-Lasso ones. Under the
     * default method they have standard errors only if their iterations converged.
     */
    public Estimates reported(Estimates postLasso) {
        if (origin instanceof Structure found) {
            return (found.given(postLasso).reportsCentres() ? found.centres().estimates(postLasso) : postLasso)
                    .withheldUnless(found.optimum().converged());
        }
        return refinement()
                .map(refined -> refined.estimates(postLasso))
                .orElse(assessment.isPresent() ? postLasso.withheldUnless(true) : postLasso);
    }

    /** The units that did not go where most of their group in {@code before} went. */
    public long movedFrom(Groups before) {
        int rows = before.count;
        int columns = count;
        Matrix moves = before.assignments
                .zip(assignments, (old, next) -> new int[] {old.group(), next.group()})
                .<Sum>total(
                        (sums, move) -> sums.cells(Sum.UNITS, 0, rows, columns).add(move[0], move[1], 1))
                .matrix(Sum.UNITS);
        return Math.round(Vectors.sum(moves.data())
                - IntStream.range(0, rows)
                        .mapToDouble(row -> Arrays.stream(moves.row(row)).max().orElseThrow())
                        .sum());
    }

    public void release() {
        releaseSearch();
        losses.units().release();
    }

    /** All but the losses, which another search can use. */
    public void releaseSearch() {
        assignments.release();
    }
}

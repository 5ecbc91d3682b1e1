package org.latentpanel.grouping;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Progress;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.classo.Assignment;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Totals;
import org.latentpanel.exec.Units;
import org.latentpanel.inference.Estimates;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.longrun.SlopeNoise;
import org.latentpanel.loss.Losses;
import org.latentpanel.loss.Moments;
import org.latentpanel.loss.Reduction;
import org.latentpanel.loss.UnitLoss;
import org.latentpanel.panel.Member;
import org.latentpanel.panel.Panel;
import org.latentpanel.panel.Series;
import org.latentpanel.structure.Membership;
import org.latentpanel.structure.Stability;
import org.latentpanel.structure.Verdict;

/**
 * The units' groups, found or given.
 *
 * @param search that of the published procedure, if it ran
 * @param structure that of the default method, if it ran
 * @param direct the model's own search, if that ran
 * @param imposed whether the default method found that the data do not hold this many groups
 */
public record Groups(
        int count,
        Losses losses,
        Units<Member> members,
        Units<Assignment> assignments,
        Numbering numbering,
        Optional<Classification> search,
        Optional<Structure> structure,
        Optional<DirectSearch> direct,
        boolean imposed,
        List<Warning> warnings) {

    private enum Sum {
        UNITS,
        MOMENTS
    }

    /** Classifies the units. */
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
        List<Warning> warnings = new ArrayList<>(Warning.of(Warning.Cause.GROUPING, found.warnings()));
        if (search.classifies()) {
            warnings.addAll(Warning.of(Warning.Cause.DEGENERATE_UNITS, losses.warnings(false)));
        }

        Units<Member> members =
                panel.units().zip(found.assignments(), (series, own) -> new Member(series, own.group()));
        return new Groups(
                found.groups(),
                losses,
                members,
                found.assignments(),
                Numbering.plain(found.groups()),
                Optional.of(found),
                Optional.empty(),
                Optional.empty(),
                false,
                warnings);
    }

    static Groups of(Panel panel, Losses losses, Structure structure, List<Warning> warnings) {
        Membership rule = structure.membership();
        Units<Assignment> assignments = structure
                .evidence()
                .flatMap(block -> rule.assign(block).iterator())
                .cache(panel.sample().units(), new Assignment.Packed());
        Units<Member> members = panel.units().zip(assignments, (series, own) -> new Member(series, own.group()));
        int count = rule.order().length;
        return new Groups(
                count,
                losses,
                members,
                assignments,
                Numbering.plain(count),
                Optional.empty(),
                Optional.of(structure),
                Optional.empty(),
                false,
                warnings);
    }

    /** @param rule places a unit among the groups that have units */
    public static Groups of(
            Panel panel, Losses losses, DirectSearch found, Search search, Fn<Series, Assignment> rule) {
        Units<Assignment> assignments = panel.units().map(rule).cache();
        Candidate chosen = found.chosen();
        int count = chosen.groupsFound();
        List<String> lost = count < chosen.groups()
                ? List.of(Text.format("Only %d of the %d groups have any units.", count, chosen.groups()))
                : List.of();
        return new Groups(
                count,
                losses,
                panel.units().zip(assignments, (series, own) -> new Member(series, own.group())),
                assignments,
                Numbering.plain(count),
                Optional.empty(),
                Optional.empty(),
                Optional.of(found),
                false,
                Warning.of(
                        Warning.Cause.GROUPING,
                        Lists.concat(
                                lost, search.warnings(chosen, panel.sample().units()))));
    }

    public Groups warned(String warning) {
        return new Groups(
                count,
                losses,
                members,
                assignments,
                numbering,
                search,
                structure,
                direct,
                imposed,
                Lists.concat(Warning.of(Warning.Cause.MODEL, List.of(warning)), warnings));
    }

    Groups imposed(String warning) {
        return new Groups(count, losses, members, assignments, numbering, search, structure, direct, true, warnings)
                .warned(warning);
    }

    /** All units in one group. */
    public static Groups single(Panel panel, Losses losses) {
        return given(1, losses, panel.units().map(Member::pooled));
    }

    public static Groups known(Panel panel, Losses losses) {
        Totals<Sum> sizes = panel.units().total((sums, series) -> sums.add(Sum.UNITS, series.knownGroup(), 1));
        List<String> labels = panel.groupLabels();
        for (int group = 0; group < labels.size(); group++) {
            if (!sizes.has(Sum.UNITS, group)) {
                throw new InputException("Group " + Text.quote(labels.get(group))
                        + " of --known-groups has no unit in the sample. Remove its rows.");
            }
        }
        return given(labels.size(), losses, panel.units().map(series -> new Member(series, series.knownGroup())));
    }

    private static Groups given(int count, Losses losses, Units<Member> members) {
        Units<Assignment> assignments = members.map(member -> new Assignment(member.group(), Double.NaN));
        return new Groups(
                count,
                losses,
                members,
                assignments,
                Numbering.plain(count),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                false,
                List.of());
    }

    /** Under the numbers of the earlier result that the series know. */
    public Groups renumbered() {
        return new Groups(
                count,
                losses,
                members,
                assignments,
                Numbering.after(members, count),
                search,
                structure,
                direct,
                imposed,
                warnings);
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

    /**
     * Each unit's own estimates. Where the default method has estimated period effects they are net of those, since
     * subtracting period means leaves (β_i - β̄)' x̄_t in the errors.
     */
    public Units<Matrix> ownEstimates() {
        return structure
                .filter(found -> found.errors().design().periods().length > 0)
                .map(found -> found.evidence().flatMap(List::iterator).map(unit -> Matrix.vector(unit.plain())))
                .orElseGet(() -> losses.units().map(UnitLoss::ownEstimate));
    }

    /** Starting values for an estimator. */
    public List<Matrix> minimisers() {
        return structure
                .map(found -> found.centres().coefficients())
                .orElseGet(() -> Lists.map(sums(), Moments::minimiser));
    }

    /** The C-Lasso estimates; vectors without cells if the groups were given. */
    public List<Matrix> centres() {
        return structure.isPresent()
                ? structure.get().lassoCentres()
                : Lists.of(
                        count,
                        group -> search.map(found -> found.grouping().centre(group))
                                .or(() -> direct.map(found -> found.centres().get(group)))
                                .orElse(Matrix.vector()));
    }

    public Optional<Refinement> refinement() {
        return search.flatMap(Classification::refinement);
    }

    public boolean wereSearched() {
        return search.isPresent() || structure.isPresent() || direct.isPresent();
    }

    public List<Candidate> candidates() {
        return structure
                .map(Structure::candidates)
                .or(() -> search.map(Classification::candidates))
                .or(() -> direct.map(DirectSearch::candidates))
                .orElse(List.of());
    }

    /** The expected share of units in a wrong group, if the groups were searched for. */
    public Optional<Double> misclassified() {
        return structure
                .map(found -> found.optimum().misclassified())
                .or(() -> overlap().map(Overlap::misclassified));
    }

    /** Of groups that were searched for, and that the estimates take as given. */
    public Optional<Overlap> overlap() {
        return search.map(Classification::overlap).or(() -> direct.map(DirectSearch::overlap));
    }

    /** This may cost further searches. */
    public Optional<Stability> stability() {
        return structure
                .map(Structure::stability)
                .or(() -> search.map(found -> found.stability().get()))
                .or(() -> direct.map(found -> found.stability().get()));
    }

    /** Empty unless the default method ran. */
    public Optional<Verdict> verdict(List<Verdict.Doubt> fromChecks) {
        return imposed
                ? Optional.of(new Verdict(Verdict.Kind.BANDS, Optional.of(Verdict.Doubt.IMPOSED)))
                : structure.map(
                        found -> Verdict.of(count, found.hasSpread(), Lists.concat(found.doubts(), fromChecks)));
    }

    /** Knowing how the model's own estimator fared on these groups. */
    public Groups given(Estimates own) {
        return new Groups(
                count,
                losses,
                members,
                assignments,
                numbering,
                search,
                structure.map(found -> found.given(own)),
                direct,
                imposed,
                warnings);
    }

    /** The members without a gross cell. */
    public Units<Member> steering() {
        return members.filter(member -> !member.series().hasGrossCells());
    }

    /**
     * The estimates to report: a mixture's where one supplies them, and otherwise the post-Lasso ones. Under the
     * default method they have standard errors only if their iterations converged.
     */
    public Estimates reported(Estimates postLasso) {
        return structure
                .map(found -> found.given(postLasso))
                .map(found -> (found.reportsCentres() ? found.centres().estimates(postLasso) : postLasso)
                        .withheldUnless(found.optimum().converged()))
                .or(() -> refinement().map(refined -> refined.estimates(postLasso)))
                .orElse(postLasso);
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
        assignments.release();
        structure.ifPresent(found -> found.evidence().release());
        losses.units().release();
    }

    /** The same groups, with their members' series taken from another panel of the same units. */
    public Groups on(Panel other) {
        return new Groups(
                count,
                losses,
                other.units().zip(assignments, (series, own) -> new Member(series, own.group())),
                assignments,
                numbering,
                search,
                structure,
                direct,
                imposed,
                warnings);
    }
}

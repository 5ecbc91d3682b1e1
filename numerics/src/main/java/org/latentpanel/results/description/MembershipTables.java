package org.latentpanel.results.description;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.Warning;
import org.latentpanel.grouping.Groups;
import org.latentpanel.grouping.Numbering;
import org.latentpanel.grouping.Structure;
import org.latentpanel.grouping.mixture.TraitFit;
import org.latentpanel.results.Tables;
import org.latentpanel.statistics.inference.Coefficient;

/** What --membership-by reports. */
public final class MembershipTables {
    private static final int MOST_NAMED = 6;

    private enum Sum {
        LACKING
    }

    private MembershipTables() {}

    public static Description of(Groups groups, List<String> traits, List<String> slopes, double level) {
        Optional<TraitFit> found = groups.structure().flatMap(Structure::traits);
        if (found.isEmpty()) {
            return Description.NONE.warnIf(
                    true, "--membership-by is not estimated, since it needs the default method's mixture.");
        }
        TraitFit fit = found.get();
        int count = traits.size();
        long lacking = groups.losses()
                .tags()
                .<Sum>total((sums, tags) -> sums.add(
                        Sum.LACKING, Arrays.stream(tags.traits(), 0, count).anyMatch(Double::isNaN) ? 1 : 0))
                .count(Sum.LACKING);
        var rows = new Rows(
                groups.numbering(),
                Math.max(1, Arrays.stream(fit.optimum().sizes()).sum() - 1),
                fit.optimum().converged(),
                level);
        return (groups.count() > 1 ? ofGroups(fit, traits, rows) : ofSlopes(fit, traits, slopes, rows))
                .warnIf(
                        lacking > 0,
                        Warning.Cause.INPUT,
                        "In " + Text.count(lacking, "unit")
                                + " a trait of --membership-by is missing, and is taken at its mean. Fill it"
                                + " in, or leave them out with --where.")
                .warnIf(
                        !fit.optimum().converged() && groups.count() == 1,
                        Warning.Cause.CONVERGENCE,
                        "The traits' coefficients were still moving at --max-iterations. Raise it.");
    }

    private record Rows(Numbering numbering, double freedom, boolean converged, double level) {
        Coefficient of(int group, String term, TraitFit.Value value) {
            return Coefficient.of(
                    numbering.of(group),
                    term,
                    value.estimate(),
                    converged ? value.variance() : Double.NaN,
                    freedom,
                    Coefficient.Others.NONE,
                    level);
        }
    }

    private static Description ofSlopes(TraitFit fit, List<String> traits, List<String> slopes, Rows rows) {
        int count = traits.size();
        return Description.NONE
                .fact("Membership", "with one group the traits shift the mean slope, and the spread is what they leave")
                .with(Tables.estimates(
                        "membership",
                        Lists.of(
                                slopes.size() * count,
                                at -> rows.of(
                                        0,
                                        slopes.get(at / count) + ":" + traits.get(at % count),
                                        fit.shift(at / count, at % count)))));
    }

    private static Description ofGroups(TraitFit fit, List<String> traits, Rows rows) {
        int[] rising = rows.numbering.rising();
        List<String> terms = Lists.concat(traits, List.of("(intercept)"));
        List<Coefficient> odds = new ArrayList<>();
        for (int group : rising) {
            List<TraitFit.Value> values = fit.logOdds(group, rising[0]);
            odds.addAll(Lists.of(
                    terms.size(),
                    m -> rows.of(
                            group,
                            terms.get(m),
                            group == rising[0] ? new TraitFit.Value(0, Double.NaN) : values.get(m))));
        }
        List<Coefficient> effects = new ArrayList<>();
        for (int m = 0; m < traits.size(); m++) {
            String trait = traits.get(m);
            List<TraitFit.Value> values =
                    fit.effects(m, other -> factor(traits.get(other)).equals(factor(trait)));
            Arrays.stream(rising).forEach(group -> effects.add(rows.of(group, trait, values.get(group))));
        }
        List<String> separating = odds.stream()
                .filter(row -> Double.isNaN(row.estimate()) && traits.contains(row.term()))
                .map(row -> Text.quote(factor(row.term())))
                .distinct()
                .toList();
        return Description.NONE
                .fact(
                        "Membership",
                        "a multinomial logit in the traits, against group " + rows.numbering.of(rising[0])
                                + (separating.isEmpty()
                                        ? ""
                                        : ". "
                                                + String.join(", ", Lists.first(separating, MOST_NAMED))
                                                + (separating.size() > MOST_NAMED ? " and more" : "")
                                                + (separating.size() > 1 ? " separate" : " separates")
                                                + " some groups perfectly: those log odds are infinite, and are"
                                                + " left empty"))
                .with(Tables.estimates("membership", odds))
                .with(Tables.estimates("membership_effects", effects));
    }

    /** The column behind a level such as {@code brand=3}; any other term itself. */
    private static String factor(String term) {
        return term.replaceFirst("^([^=<>!:*]+)=[^=:*][^:*]*$", "$1");
    }
}

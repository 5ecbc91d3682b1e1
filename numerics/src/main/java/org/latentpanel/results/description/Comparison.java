package org.latentpanel.results.description;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Text;
import org.latentpanel.grouping.Structure;
import org.latentpanel.statistics.errors.UnitDesign;
import org.latentpanel.statistics.errors.WhiteningEffect;
import org.latentpanel.statistics.inference.Coefficient;

/**
 * Where the default method's estimate is far from a plain one: post-Lasso, or the mean group estimate. Far is more than
 * two standard errors of the less precise, and over 15% of the slope's largest estimate.
 *
 * @param gaps the widest first
 */
public record Comparison(Structure found, List<Gap> gaps) {
    private static final double CHANCE = 2;
    private static final double MATTERS = 0.15;
    private static final double OVERLAPPING = 0.05;
    private static final double PERSISTENT = 0.5;

    /**
     * @param postLasso whether the plain estimate is that, and not the mean group one
     * @param size the distance as a share of the slope's largest estimate
     */
    public record Gap(Coefficient row, boolean postLasso, double size) {}

    public static Comparison of(Structure found, GroupTables tables) {
        return new Comparison(
                found,
                IntStream.range(0, tables.groups().count())
                        .boxed()
                        .flatMap(group -> gaps(tables, group))
                        .sorted(Comparator.comparingDouble(gap -> -gap.size))
                        .toList());
    }

    private static Stream<Gap> gaps(GroupTables tables, int group) {
        List<Coefficient> all = tables.coefficients();
        List<Coefficient> rows = tables.coefficients(group);
        return IntStream.range(0, rows.size()).boxed().flatMap(j -> {
            Coefficient row = rows.get(j);
            double largest = all.stream()
                    .filter(other -> other.term().equals(row.term()) && Double.isFinite(other.estimate()))
                    .mapToDouble(other -> Math.abs(other.estimate()))
                    .max()
                    .orElse(0);
            double postLassoError = Math.sqrt(
                    tables.postLasso().groups().get(group).covariance().get(j, j));
            return Stream.of(true, false).flatMap(postLasso -> {
                double plain = postLasso ? row.postLassoEstimate() : row.meanGroupEstimate();
                double distance = Math.abs(plain - row.estimate());
                double size = distance / Math.max(largest, Math.abs(plain));
                boolean far = size > MATTERS
                        && distance
                                > CHANCE
                                        * Math.max(
                                                row.stdError(), postLasso ? postLassoError : row.meanGroupStdError());
                return far ? Stream.of(new Gap(row, postLasso, size)) : Stream.empty();
            });
        });
    }

    /** Whether some gap is not that of a bias which the plain estimator is known to have. */
    public boolean isUnexplained() {
        return gaps.stream().anyMatch(gap -> knownBias(gap).isEmpty());
    }

    /** The widest gap in one sentence, and in another what whitening does, if it changes the answer. */
    public Description describe(List<String> terms) {
        List<String> sentences = new ArrayList<>();
        gaps.stream()
                .findFirst()
                .ifPresent(widest -> sentences.add(Text.format(
                        "%s is %s%s, but %s, probably because %s.",
                        widest.row.term(),
                        Text.rounded(widest.row.estimate()),
                        found.membership().order().length > 1 ? " in group " + widest.row.group() : "",
                        gaps.stream()
                                .filter(gap -> gap.row.equals(widest.row))
                                .map(gap -> gap.postLasso
                                        ? Text.rounded(gap.row.postLassoEstimate()) + " by post-Lasso"
                                        : Text.rounded(gap.row.meanGroupEstimate()) + " by mean group")
                                .collect(Collectors.joining(" and ")),
                        knownBias(widest).orElseGet(() -> cause(widest)))));
        found.diagnosis()
                .whitening()
                .filter(WhiteningEffect::changesAnswer)
                .ifPresent(effect -> sentences.add(Text.format(
                        found.errors().design().whitened()
                                ? "Whitening moves the units' median slope on %s from %s to %s."
                                : "The units are not whitened, which would move their median slope on %s from"
                                        + " %s to %s.",
                        terms.get(effect.shift().term()),
                        Text.rounded(effect.plain()),
                        Text.rounded(effect.whitened()))));
        return sentences.isEmpty() ? Description.NONE : Description.NONE.fact("Compare", String.join(" ", sentences));
    }

    private Optional<String> knownBias(Gap gap) {
        UnitDesign design = found.errors().design();
        if (found.reportsCentres()
                && !found.hasSpread()
                && gap.postLasso
                && design.role() == UnitDesign.Role.UNLESS_EXACT) {
            return Optional.of("post-Lasso is badly determined here, and far from the units' own estimates");
        }
        if (design.corrections().size() > 1) {
            return Optional.of("a lag of the outcome biases the plain estimators");
        }
        return found.withLeadsAndLags().isPresent() && !gap.postLasso && found.reportsCentres()
                ? Optional.of("the mean group estimate has no leads and lags")
                : Optional.empty();
    }

    private String cause(Gap gap) {
        UnitDesign design = found.errors().design();
        if (found.diagnosis().hasManyExact()) {
            return Text.format(
                    "the estimate leaves out the %.0f%% of the units that fit without error",
                    100 * found.diagnosis().exact());
        }
        if (found.optimum().misclassified() > OVERLAPPING) {
            return "the groups overlap, and the plain estimators take them as given";
        }
        if (!found.reportsCentres() || (found.centres().meanGroup() && gap.postLasso)) {
            return "pooling weighs units by how much their regressors vary, and their slopes differ";
        }
        if (design.periods().length > 0 && gap.postLasso) {
            return "post-Lasso takes period effects from each group's means, and the estimate from the precise units";
        }
        return "the estimate gives more weight to precise units"
                + (design.whitened() && found.errors().persistence().typical() > PERSISTENT
                        ? " and to short-run changes"
                        : "");
    }
}

package org.latentpanel.description;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.Text;
import org.latentpanel.grouping.Structure;
import org.latentpanel.inference.Coefficient;
import org.latentpanel.noise.UnitDesign;
import org.latentpanel.noise.WhiteningEffect;

/**
 * Says where the default method's estimate is far from the plain ones: post-Lasso, and the mean group estimate. Far is
 * more than two standard errors of the less precise, and over 15% of the slope's largest estimate.
 */
public final class Comparison {
    private static final double CHANCE = 2;
    private static final double MATTERS = 0.15;
    private static final double OVERLAPPING = 0.05;

    /** @param size the distance as a share of the slope's largest estimate */
    private record Gap(Coefficient row, boolean postLasso, double size) {}

    private Comparison() {}

    /** @param grossCells whether any were kept */
    public static Description of(Structure found, GroupTables tables, List<String> terms, boolean grossCells) {
        List<String> sentences = new ArrayList<>();
        IntStream.range(0, tables.groups().count())
                .boxed()
                .flatMap(group -> gaps(tables, group))
                .max(Comparator.comparingDouble(Gap::size))
                .ifPresent(gap -> sentences.add(Text.format(
                        "%s is %s%s, but %s by post-Lasso%s, probably because %s.",
                        Text.printable(gap.row.term()),
                        Text.rounded(gap.row.estimate()),
                        tables.groups().count() > 1 ? " in group " + gap.row.group() : "",
                        Text.rounded(gap.row.postLassoEstimate()),
                        Double.isNaN(gap.row.meanGroupEstimate())
                                ? ""
                                : " and " + Text.rounded(gap.row.meanGroupEstimate()) + " by mean group",
                        cause(found, gap, grossCells))));
        found.diagnosis()
                .whitening()
                .filter(WhiteningEffect::changesAnswer)
                .ifPresent(effect -> sentences.add(Text.format(
                        found.errors().design().whitened()
                                ? "Whitening moves the units' median slope on %s from %s to %s."
                                : "The units are not whitened, which would move their median slope on %s from %s to %s.",
                        terms.get(effect.shift().term()),
                        Text.rounded(effect.plain()),
                        Text.rounded(effect.whitened()))));
        return sentences.isEmpty() ? Description.NONE : Description.NONE.fact("Compare", String.join(" ", sentences));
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
            double postLassoError = Math.sqrt(tables.postLasso().groups().get(group).covariance().get(j, j));
            return Stream.of(true, false).flatMap(postLasso -> {
                double plain = postLasso ? row.postLassoEstimate() : row.meanGroupEstimate();
                double distance = Math.abs(plain - row.estimate());
                double size = distance / Math.max(largest, Math.abs(plain));
                boolean far = size > MATTERS
                        && distance > CHANCE * Math.max(row.stdError(), postLasso ? postLassoError : row.meanGroupStdError());
                return far ? Stream.of(new Gap(row, postLasso, size)) : Stream.empty();
            });
        });
    }

    private static String cause(Structure found, Gap gap, boolean grossCells) {
        UnitDesign design = found.errors().design();
        if (found.optimum().misclassified() > OVERLAPPING) {
            return "the groups overlap, and those take them as given";
        }
        if (design.corrections().size() > 1) {
            return "those keep the bias that a lag of the outcome causes";
        }
        if (found.centres().meanGroup() && gap.postLasso) {
            return "post-Lasso weighs units by how much their regressors vary, and their slopes differ";
        }
        if (design.periods().length > 0 && found.membership().order().length > 1 && gap.postLasso) {
            return "post-Lasso gives each group period effects of its own";
        }
        if (design.periods().length > 0 && !gap.postLasso) {
            return "the mean group estimate subtracts period means, which distorts slopes that differ";
        }
        if (design.whitened() && found.errors().persistence().typical() > 0.5 && !design.isReplaced()) {
            return "whitening gives more weight to changes from one period to the next";
        }
        if (design.isReplaced() && !gap.postLasso) {
            return "the mean group estimate has no leads and lags";
        }
        return grossCells
                ? "those count the units that are noisy or have gross cells in full"
                : "the estimate gives precise units more weight, and their slopes differ from the others'";
    }
}

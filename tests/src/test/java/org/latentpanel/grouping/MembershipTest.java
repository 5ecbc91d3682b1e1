package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** Traits that predict membership. */
class MembershipTest {
    @Test
    void theLogOddsAreThoseOfFlexmix() {
        Path data = Simulated.file("traits --units 300 --periods 10");
        Output fit = Simulated.assertEnginesAgree(
                data + Simulated.options("traits") + "--groups 2 --effects unit --errors independent");
        // Deviations from the unit's mean, in Helmert's form, are nine independent rows without an effect.
        double[] r = Outside.r("flexmix", "d <- read.csv('" + data + "')\n" + """
        h <- contr.helmert(10); h <- t(h) / sqrt(colSums(h^2)); net <- function(v) c(h %*% matrix(v, 10))
        e <- data.frame(y = net(d$y), x1 = net(d$x1), x2 = net(d$x2), unit = rep(1:300, each = 9),
                        z = rep(d$z[d$time == 1], each = 9), start = rep(d$true_group[d$time == 1], each = 9))
        m <- flexmix(y ~ 0 + x1 + x2 | unit, e, cluster = e$start, concomitant = FLXPmultinom(~z))
        show(abs(parameters(m, which = "concomitant")[2, 2])); show(sort(parameters(m)[1, ]))
        """);
        Csv row = fit.table("membership").where("group", "2").where("term", "z");
        // The two differ in the units' variances and in the component for strays, so they agree only within sampling
        // error.
        assertThat(Math.abs(row.numbers("estimate")[0])).isCloseTo(r[0], within(row.numbers("std_error")[0] / 2));
        assertThat(Arrays.stream(fit.table("coefficients").where("term", "x1").numbers("estimate"))
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {r[1], r[2]}, within(0.015));
        assertThat(Vectors.sum(fit.table("membership_effects").numbers("estimate")))
                .isCloseTo(0, within(1e-8));
        assertThat(fit.predict(Scratch.csv(List.of("unit,time,y,x1,x2,z", "a,11,,1,0,-4", "b,11,,1,0,5"))
                                .toString())
                        .texts("group"))
                .containsExactlyInAnyOrder("1", "2");
    }

    @Test
    void aTraitThatSeparatesTheGroupsIsNamed() {
        Output fit = Output.fit(Simulated.file("linear-1 --units 150 --periods 12") + Panels.COLUMNS
                + "--groups 3 --membership-by factor(true_group)");
        assertThat(fit.summary()).contains("'true_group' separates some groups perfectly");
        assertThat(fit.json().get("misclassified").asDouble()).isLessThan(0.005);
        assertThat(Arrays.stream(fit.errors()).max().orElseThrow()).isLessThan(0.07);
    }

    @Test
    void withOneGroupTraitsShiftTheMeanSlope() {
        var random = new Random(2);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x,size,same"));
        for (int i = 0; i < 400; i++) {
            double size = 50 + 10 * random.nextGaussian();
            double slope = 0.02 * size + 0.2 * random.nextGaussian();
            for (int t = 0; t < 12; t++) {
                double x = 3 * random.nextGaussian();
                lines.add(i + "," + t + "," + (slope * x + random.nextGaussian()) + "," + x + "," + (i == 0 ? "" : size)
                        + ",1");
            }
        }
        String arguments = Scratch.csv(lines) + " --unit unit --time time --y y --x x --membership-by ";
        Output fit = Output.fit(arguments + "size");
        assertThat(fit.structure()).isEqualTo("spread");
        assertThat(fit.table("membership").numbers("estimate")[0]).isCloseTo(0.02, within(0.003));
        assertThat(fit.table("membership").numbers("std_error")[0])
                .isCloseTo(Math.sqrt(0.04 + 1.0 / 81) / 200, within(2e-4));
        assertThat(fit.summary()).contains("x:size", "In 1 unit a trait");
        Run.of("fit " + arguments + "same").refused("'same'", "Remove it");
        Run.of("fit " + arguments + "size,2*size").refused("collinear");
    }
}

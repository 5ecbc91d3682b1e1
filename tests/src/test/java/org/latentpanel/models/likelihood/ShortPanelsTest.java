package org.latentpanel.models.likelihood;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;
import org.latentpanel.Lists;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** Binary outcomes and counts on few periods, where maximum likelihood and its one-step correction fail. */
class ShortPanelsTest {
    private static String sample(String file, String options) {
        return Run.sample("tables/" + file) + " --unit id --time t " + options;
    }

    @Test
    void theLogitIsRsConditionalOne() {
        String model = Simulated.fitArguments("logit-1", 120, 7);
        double[] expected = Outside.r(
                "survival",
                "m <- clogit(y ~ x1 + x2 + strata(unit), read.csv('" + model.substring(0, model.indexOf(' '))
                        + "'), eps = 1e-12); show(c(coef(m), sqrt(diag(vcov(m)))))");
        Output fit = Output.fit(model + "--groups 1 --vcov classical");

        assertThat(fit.estimates()).containsExactly(Arrays.copyOf(expected, 2), within(1e-6));
        assertThat(fit.errors()).containsExactly(Arrays.copyOfRange(expected, 2, 4), within(1e-6));
    }

    @Test
    void participationHasClogitsCoefficients() {
        Output fit = Output.fit(Outside.reference("data/participation.csv")
                + " --model logit --unit ID --time TIME --y LFP --x KID1,KID2,KID3,log(INCH) --groups 1..3");
        assertThat(fit.estimates())
                .containsExactly(new double[] {-1.0814596, -0.5177137, 0.0052015, -0.3238006}, within(1e-6));
        assertThat(fit.structure()).isEqualTo("undecided");
    }

    @Test
    void aSteepSlopeKeepsItsSign() {
        String model = sample("logit-sign-flip.csv", "--y y --x x --groups 1 --model ");
        Output fit = Output.fit(model + "logit");
        assertThat(fit.estimates()[0]).isCloseTo(10.73, within(0.005));
        assertThat(fit.table("partial_effects").numbers("estimate")[0]).isNaN();
        assertThat(fit.run().err()).contains("A partial effect is left empty");
        Output probit = Output.fit(model + "probit");
        assertThat(probit.estimates()[0]).isBetween(2.0, 8.0);
        assertThat(probit.summary()).contains("the bias that the correction leaves is large");
        Run analytic = Run.of("fit " + model + "logit --bias-correction analytic");
        assertThat(analytic.status()).isEqualTo(2);
        assertThat(analytic.err()).contains("breaks down", "--bias-correction conditional");
    }

    @Test
    void separatedUnitsAreNoGroup() {
        Output fit = Output.fit(sample("probit-separation.csv", "--y y --x x,z --model probit --groups 1..3"));
        assertThat(fit.estimates()).containsExactly(new double[] {0.7, 0.5}, within(0.25));
        assertThat(fit.summary()).contains("its outcomes are all but predicted");
    }

    @Test
    void aPersistentOutcomeMakesNoGroups() {
        Output fit = Output.fit(sample("logit-no-effect.csv", "--y y --x x1,x2,x3 --model logit --groups 1..3"));
        assertThat(fit.estimates()).containsExactly(new double[3], within(0.3));
        assertThat(fit.summary()).contains("the criterion chose 3 groups");
    }

    @Test
    void theLmCheckKeepsATrueNull() {
        Output fit = Output.fit(sample("logit-lm-null.csv", "--y y --x x1,x2 --model logit --groups 1"));
        assertThat(fit.check("more groups: LM").numbers("p_value")[0]).isGreaterThan(0.05);
    }

    @Test
    void partialEffectsCountTheUnitsThatNeverVary() {
        var random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>(List.of("id,t,x,y"));
        double truth = 0;
        for (int unit = 0; unit < 2000; unit++) {
            double effect = random.nextGaussian() - 2.5;
            for (int t = 0; t < 8; t++) {
                double x = random.nextGaussian();
                double chance = 1 / (1 + Math.exp(-x - effect));
                truth += chance * (1 - chance) / 16_000;
                lines.add(unit + "," + t + "," + x + "," + (random.nextDouble() < chance ? 1 : 0));
            }
        }
        Csv effects = Output.fit(Scratch.csv(lines) + " --unit id --time t --y y --x x --model logit --groups 1")
                .table("partial_effects");
        assertThat(effects.numbers("estimate")[0]).isCloseTo(truth, within(3 * effects.numbers("std_error")[0]));
        assertThat(effects.numbers("estimate_if_varying")[0]).isGreaterThan(1.4 * truth);
    }

    @Test
    void separatedRowsAreDroppedAndCounted() {
        Output fit = Output.fit(sample("poisson-misc.csv", "--model poisson --y y --x x,ban"));
        assertThat(fit.estimates()[0]).isCloseTo(0.5257409, within(1e-6));
        assertThat(fit.estimates()[1]).isNaN();
        assertThat(fit.summary()).contains("72 rows dropped").doesNotContain("collinear");
    }

    @Test
    void anUnloggedOffsetIsNamed() {
        String model = sample("poisson-misc.csv", "--model poisson --y cnt --x x --offset ");
        assertThat(Run.of("fit " + model + "pop").err()).contains("looks unlogged", "log(pop)");
        assertThat(Output.fit(model + "log(pop)").estimates()).containsExactly(new double[] {0.3172654}, within(1e-6));
    }

    @Test
    void heavyCountsAreNeitherGroupsNorGrossCells() {
        Output fit = Output.fit(sample("poisson-misc.csv", "--model poisson --y big --x x"));
        assertThat(fit.estimates()).containsExactly(new double[] {0.48945}, within(1e-5));
        assertThat(fit.failedChecks()).isEmpty();
    }

    @Test
    void periodDummiesAreAdvisedOnlyWhereTheyAreMissing() {
        var random = new SplittableRandom(1);
        double[] shocks = random.doubles(20).toArray();
        List<String> lines = Lists.concat(List.of("id,t,x,y"), Lists.of(800, row -> {
            double x = random.nextGaussian();
            // The large units decide the dummies, and leave the small ones a shock that they share.
            double shared = row / 20 % 4 == 0 ? 5 : 2 * shocks[row % 20];
            return row / 20 + "," + row % 20 + "," + x + "," + Math.exp(0.3 * x + shared + 0.1 * random.nextGaussian());
        }));
        String model = Scratch.csv(lines) + " --unit id --time t --y y --x x --model poisson --groups 1";
        assertThat(Output.fit(model).summary()).contains("Add dummies for the periods");
        assertThat(Output.fit(model + " --common factor(t)").summary())
                .contains("Pass --vcov driscoll-kraay")
                .doesNotContain("Add dummies");
    }

    /**
     * Panels of 200 units in slices, whose outcome is 1 if {@code slope} x plus an effect and a normal error is
     * positive.
     */
    private static Output slices(int count, int periods, double slope, String model) {
        var random = new SplittableRandom(1);
        double[] effects = random.doubles(200L * count, -1.5, 1.5).toArray();
        List<String> lines = Lists.concat(List.of("slice,id,t,x,y"), Lists.of(effects.length * periods, row -> {
            int unit = row / periods;
            double x = random.nextGaussian();
            return unit / 200 + "," + unit + "," + row % periods + "," + x + ","
                    + (slope * x + effects[unit] + random.nextGaussian() > 0 ? 1 : 0);
        }));
        return Output.fit(
                Scratch.csv(lines) + " --unit id --time t --y y --x x --groups 1 --by slice --model " + model);
    }

    private static void assertErrorsMatchScatter(Csv table) {
        assertThat(StatUtils.mean(table.numbers("std_error"))
                        / Math.sqrt(StatUtils.variance(table.numbers("estimate"))))
                .isBetween(0.8, 1.25);
    }

    @Test
    void standardErrorsAllowForTheCorrections() {
        assertErrorsMatchScatter(slices(60, 2, 0, "logit").table("partial_effects"));
        assertErrorsMatchScatter(slices(60, 5, 2, "probit").table("coefficients"));
    }

    @Test
    void aDummyThatSwitchesOnceCanShowGroups() {
        var random = new SplittableRandom(1);
        List<String> lines = Lists.concat(List.of("id,t,x,y"), Lists.of(2400, row -> {
            int after = row % 40 / 20;
            double chance = 1 / (1 + Math.exp((row < 1200 ? -3 : 3) * (after - 0.5)));
            return row / 40 + "," + row % 40 + "," + after + "," + (random.nextDouble() < chance ? 1 : 0);
        }));
        Output fit = Output.fit(Scratch.csv(lines) + " --unit id --time t --y y --x x --model logit --groups 1..3");
        assertThat(fit.estimates()).containsExactly(new double[] {-3, 3}, within(0.5));
        assertThat(fit.structure()).isEqualTo("undecided");
    }
}

package org.latentpanel.grouping;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** What a model's effects imply must not change its answer. Each design's columns are the outcome and then x1. */
class EquivarianceTest {
    private static final double PRECISION = 2e-3;

    /** A fit with the defaults. */
    enum Case {
        LINEAR("rough-persistent", "--y y --x x1,x2", "x1", 1),
        TWO_WAY("linear-shock", "--y y --x x1 --common x2 --effects twoway", "x1", 1),
        CCE("rough-shocks", "--y y --x x1,x2 --effects cce", "x1", 1),
        GMM(
                "gmm-2",
                "--model gmm --y y --x x1,x2 --instruments diff(z1),diff(z2),diff(x2) --groups 3 --assign iterated",
                "x1",
                1),
        COINTEGRATED("cointegrated-feedback", "--model cointegrated --y y --x x1,x2", "x1", 1),
        COMMON_TRENDS("common-trends-feedback", "--model common-trends --y y --x x1,x2", "x1", 1),
        ECM("ecm-drift", "--model ecm --variables y,x1", "y:x1", -1),
        TIME_VARYING("time-varying-2", "--model time-varying --y y --x x1 --groups 3", "x1", 1),
        INTERACTIVE("interactive-strong", "--model interactive --y y --x x1,x2", "x1", 1);

        private final String design;
        private final String options;
        private final String term;

        /** How the term's coefficient moves when x1 is added to y. */
        private final int sign;

        Case(String design, String options, String term, int sign) {
            this.design = design;
            this.options = options;
            this.term = term;
            this.sign = sign;
        }

        Output fit(List<String> lines) {
            return Output.fit(Scratch.csv(lines) + " --unit unit --time time " + options);
        }
    }

    @ParameterizedTest
    @EnumSource(Case.class)
    void constantsScalesAndAMultipleOfARegressor(Case model) {
        var random = new Random(model.ordinal());
        List<String> lines = Scratch.read(
                        Simulated.file(model.design + " --units 60 --periods 60 --seed " + random.nextInt(1000)))
                .lines()
                .toList();
        Output original = model.fit(lines);
        double outcome = Math.pow(10, random.nextInt(-4, 5));
        double regressor = Math.pow(10, random.nextInt(-4, 5));
        // A constant in x would be a trend of its own beside a curve.
        double constant = model == Case.TIME_VARYING ? 0 : 20;
        for (double multiple : new double[] {0, 3}) {
            Output changed = model.fit(Panels.edit(lines, cells -> {
                double x = Double.parseDouble(cells[3]);
                int unit = Integer.parseInt(cells[0]);
                cells[2] = "" + outcome * (Double.parseDouble(cells[2]) + multiple * x + 30 * Math.sin(unit));
                cells[3] = "" + regressor * (x + constant * Math.cos(unit));
            }));
            assertThat(changed.groups()).isEqualTo(original.groups());
            assertThat(changed.json().get("factors")).isEqualTo(original.json().get("factors"));
            for (String column : List.of("estimate", "std_error")) {
                double shift = column.equals("estimate") ? multiple * model.sign : 0;
                assertThat(Arrays.stream(changed.table("coefficients")
                                        .where("term", model.term)
                                        .numbers(column))
                                .map(value -> value * regressor / outcome - shift)
                                .toArray())
                        .as(column + " at " + multiple)
                        .containsExactly(
                                original.table("coefficients")
                                        .where("term", model.term)
                                        .numbers(column),
                                within(PRECISION));
            }
        }
    }
}

package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;

/**
 * At the two ends of λ the joint minimum is known: the common slope beside free slopes, and that beside the groups'.
 */
class JointCommonTest {
    private static final Path DATA = Scratch.csv(Panels.edit(Panels.linear(30, 60, 0, 1), cells -> {
        double slope = 0.4 + 0.6 * (Integer.parseInt(cells[0]) % 3);
        double shared = Double.parseDouble(cells[4]) + Double.parseDouble(cells[3]);
        cells[2] = Double.toString((Double.parseDouble(cells[2]) - (2 - slope) * Double.parseDouble(cells[4]))
                + 3 * slope * Double.parseDouble(cells[3])
                + shared);
        cells[4] = Double.toString(shared);
    }));
    private static final String MODEL =
            " --unit unit --time time --y y --x x1 --common x2 --common-fit joint --groups 3 ";

    private static double common(Output fit, String column) {
        return fit.table("coefficients").where("term", "x2").numbers(column)[0];
    }

    @Test
    void withoutAPenaltyEachUnitHasItsOwnSlope() {
        assertThat(common(Output.fit(DATA + MODEL + "--c-lambda 1e-9"), "classo_estimate"))
                .isCloseTo(
                        Outside.r(
                                "stats", "show(coef(lm(y ~ x2 + x1 * factor(unit), read.csv('" + DATA + "')))['x2'])")[
                                0],
                        within(1e-6));
    }

    @Test
    void whenAllUnitsFuseItIsThePostLassoEstimate() {
        Output fit = Output.fit(DATA + MODEL + "--c-lambda 20 --tolerance 1e-8");
        assertThat(fit.table("coefficients").numbers("classo_estimate")).containsExactly(fit.estimates(), within(1e-5));
        assertThat(fit.predict(DATA.toString()).map("unit", "group")).isEqualTo(fit.groups());
    }

    @Test
    void curvesMayBeCommonToo() {
        String arguments = DATA + MODEL + "--model time-varying --no-trend --c-lambda 4";
        assertThat(Output.fit(arguments).groups())
                .isEqualTo(Output.fit(DATA + MODEL).groups());
    }
}

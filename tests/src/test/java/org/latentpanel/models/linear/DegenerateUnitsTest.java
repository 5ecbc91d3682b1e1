package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Scratch;

class DegenerateUnitsTest {
    private static final List<String> LINES = Panels.linear(30, 30, 0, 5);

    @ParameterizedTest
    @ValueSource(
            strings = {
                "--groups 3",
                "--groups 3 --start zero --assign relative",
                "--groups 6 --assign nearest --bias-correction jackknife",
                "--effects trend --standardize unit",
                "--groups 2 --vcov hac --kernel quadratic-spectral --bias-correction analytic"
            })
    void areKeptAndCounted(String options) {
        List<String> lines = Panels.edit(LINES, cells -> {
            int unit = Integer.parseInt(cells[0]);
            cells[3] = unit <= 4 ? "0.1" : cells[3];
            cells[4] = unit == 1 ? "7" : unit == 5 ? cells[3] : cells[4];
            cells[2] = unit == 6 ? "2.5" : unit == 7 && !cells[1].equals("1") ? "" : cells[2];
        });
        Output fit = Output.fit(Scratch.csv(lines) + Panels.COLUMNS + options);
        assertThat(fit.run().err())
                .contains(
                        "In 4 units a regressor is constant or collinear",
                        "In 1 unit no regressor varies",
                        "In 1 unit the unit's own");
        assertThat(fit.run().out()).contains("1 of 30 units left with too few rows (7)");
        assertThat(fit.groups()).hasSize(29);
        assertThat(fit.table("units").where("unit", "2").texts("estimate_x1")).containsExactly("");
        assertThat(fit.table("units").where("unit", "2").numbers("estimate_x2")[0])
                .isFinite();
        for (String file :
                List.of("result.json", "coefficients.csv", "units.csv", "selection.csv", "tests.csv", "summary.txt")) {
            assertThat(Scratch.read(fit.folder().resolve(file))).doesNotContain("NaN", "Infinity");
        }
    }

    @Test
    void aCoefficientThatAGroupCannotIdentifyIsLeftEmpty() {
        Path data = Scratch.csv(Panels.edit(
                LINES, cells -> cells[3] = Integer.parseInt(cells[0]) % 3 == 0 ? "1" : cells[3]));
        Output fit = Output.fit(data + Panels.COLUMNS + "--known-groups " + Panels.trueGroups(30));
        assertThat(fit.table("coefficients").texts("estimate").get(0)).isEmpty();
        assertThat(fit.estimates()[1]).isCloseTo(1.6, within(0.2));
        assertThat(fit.run().err()).contains("In group 1, 'x1' is left empty");
    }

    @Test
    void aSmallGroupFallsBackOnHac() {
        String model =
                Scratch.csv(Panels.linear(9, 30, 0, 6)) + Panels.COLUMNS + "--known-groups " + Panels.trueGroups(9);
        Output fit = Output.fit(model);
        assertThat(fit.run().err()).contains("Group 1 has HAC standard errors");
        assertThat(fit.errors())
                .containsExactly(Output.fit(model + " --vcov hac").errors());
    }

    @Test
    void aPerfectFitHasOneGroup() {
        Output fit = Output.fit(Scratch.csv(Panels.edit(LINES, cells -> cells[2] = cells[3])) + Panels.COLUMNS);
        assertThat(fit.estimates()).containsExactly(new double[] {1, 0}, within(1e-12));
    }
}

package org.latentpanel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class WarningTest {
    @Test
    void oneTextForEachCauseAndTheGravestFirst() {
        assertThat(Warning.merged(List.of(
                        new Warning(Warning.Cause.DRIFT, "slopes move", "Split the years."),
                        new Warning(Warning.Cause.GROSS_CELLS, "a cell is gross", "Correct it."),
                        new Warning(Warning.Cause.LEVELS, "errors persist", "Take differences."),
                        new Warning(Warning.Cause.LEVELS, "residuals wander", "Take differences."),
                        new Warning(Warning.Cause.INPUT, "", "One."),
                        new Warning(Warning.Cause.INPUT, "", "Two."))))
                .containsExactly(
                        "One.",
                        "Two.",
                        "Errors persist. Residuals wander. Take differences. That may also be why slopes move.",
                        "A cell is gross. Correct it.");
    }
}

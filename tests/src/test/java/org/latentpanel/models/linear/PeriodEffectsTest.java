package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.Lists;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

/** Unit trends beside period effects, period effects by category, and ratios, against R. */
class PeriodEffectsTest {
    private static Path panel(double missing) {
        List<String> lines = Panels.linear(36, 9, missing, 8);
        return Scratch.csv(Lists.of(
                lines.size(),
                row -> lines.get(row)
                        + (row == 0
                                ? ",region"
                                : ",r" + Integer.parseInt(lines.get(row).split(",")[0]) % 4)));
    }

    @ParameterizedTest
    @CsvSource({
        "0, --effects twoway-trend, factor(unit)*time + factor(time)",
        "0.15, --effects twoway-trend, factor(unit)*time + factor(time)",
        "0, --periods-by region, factor(unit) + region:factor(time)",
        "0.15, --periods-by region --effects twoway-trend, factor(unit)*time + region:factor(time)"
    })
    void estimatesAndErrorsAreThoseOfLm(double missing, String flags, String dummies) {
        Path data = panel(missing);
        Output fit = Output.fit(data + Panels.COLUMNS + "--groups 1 --vcov classical --test x1/(3-x2)=0.5 " + flags);
        double[] r = Outside.r("stats", "m <- lm(y ~ x1 + x2 + " + dummies + ", read.csv('" + data + "'))\n" + """
        show(coef(summary(m))[2:3, 1:2]); b <- coef(m)[2:3]; g <- c(1 / (3 - b[2]), b[1] / (3 - b[2])^2)
        show(b[1] / (3 - b[2])); show(sqrt(g %*% vcov(m)[2:3, 2:3] %*% g)); show(fitted(m)[1])
        """);
        assertThat(fit.estimatesAndErrors()).containsExactly(Arrays.copyOf(r, 4), within(1e-9));
        assertThat(fit.table("ratios").numbers("estimate")[0]).isCloseTo(r[4], within(1e-9));
        assertThat(fit.table("ratios").numbers("std_error")[0]).isCloseTo(r[5], within(1e-9));
        assertThat(fit.predict(data.toString()).where("unit", "1").numbers("fitted")[0])
                .isCloseTo(r[6], within(1e-8));
    }

    @Test
    void theDefaultMethodIsUnmovedByShocksThatARegionShares() {
        List<String> lines = Scratch.read(panel(0.1)).lines().toList();
        List<String> shocked = Panels.edit(
                lines,
                cells -> cells[2] = ""
                        + (Double.parseDouble(cells[2])
                                + 3 * Math.sin(cells[5].hashCode() * Integer.parseInt(cells[1]))));
        String flags = Panels.COLUMNS + "--periods-by region --groups 2";
        assertThat(Output.fit(Scratch.csv(shocked) + flags + Outside.engine("spark"))
                        .table("coefficients")
                        .numbers("estimate"))
                .containsExactly(Output.fit(Scratch.csv(lines) + flags).estimates(), within(0.02));
        Run.of("fit " + panel(0) + Panels.COLUMNS + "--periods-by time").refused("differs within unit");
    }

    @Test
    void theAdviceOnYearDummiesKeepsTheTrends() {
        String arguments =
                Run.sample("trend-and-years.csv") + " --unit id --time year --y y --x d --groups 1 --effects ";
        Run.of("fit " + arguments + "trend --common factor(year)").refused("--effects twoway-trend");
        assertThat(Output.fit(arguments + "twoway-trend").estimates()[0]).isCloseTo(0.3415737, within(1e-7));
    }
}

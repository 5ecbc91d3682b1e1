package org.latentpanel.models.ardl;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.latentpanel.linalg.Vectors;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Scratch;
import org.latentpanel.testing.Simulated;

/** The pooled mean group estimator, with and without groups. */
class ArdlTest {
    @Test
    void oneGroupGivesTheFiguresOfPesaranShinAndSmith() {
        Output fit = Output.fit(Outside.reference("data/oecd-consumption.csv")
                + " --unit id --time year --y c --x y,pi --where year>=1962 --model ardl --groups 1"
                + " --lags 1 --bias-correction none");
        assertThat(fit.estimatesAndErrors())
                .containsExactly(new double[] {0.9044336, -0.4658439, 0.0086815, 0.0567332}, within(2e-6));
        assertThat(fit.table("coefficients").numbers("mean_group_estimate"))
                .containsExactly(new double[] {0.9181344, -0.3529095}, within(1e-6));
        assertThat(fit.table("speeds").numbers("estimate")[0]).isCloseTo(-0.1998761, within(1e-6));
        assertThat(fit.summary()).contains("2327.0749", "767 observations");
    }

    @Test
    void groupsAreFoundInARaggedPanelWithIdleUnitsOnBothEngines() {
        List<String> lines = Scratch.read(Simulated.file("ardl-idle --units 60 --periods 50"))
                .lines()
                .filter(line -> !line.matches("\\d*[37],(\\d|25),.*"))
                .toList();
        Output fit = Simulated.assertEnginesAgree(Scratch.csv(lines) + Simulated.options("ardl-idle") + "--groups 3");
        assertThat(Arrays.stream(fit.table("coefficients").where("term", "x1").numbers("estimate"))
                        .sorted()
                        .toArray())
                .containsExactly(new double[] {0.4, 1, 1.6}, within(0.05));
        assertThat(Vectors.sum(fit.table("speeds").numbers("estimate")) / 3).isCloseTo(-0.4 * 0.9, within(0.05));
        assertThat(fit.table("adjustment").texts("adjusts")).contains("false");
        assertThat(fit.summary()).contains("1 of each variable, chosen by BIC");
    }

    @Test
    void theAdviceOfAnUndecidedFitWorksAndTheLagsAreChosen() {
        var random = new Random(1);
        List<String> lines = new ArrayList<>(List.of("unit,time,y,x,walk"));
        for (int i = 0; i < 40; i++) {
            double[] now = new double[4];
            for (int t = -30; t < 50; t++) {
                double shock = random.nextGaussian();
                now[3] = -0.08 * (now[0] - 2 * now[1]) + 0.5 * now[3] + 0.2 * shock + 0.3 * random.nextGaussian();
                now = new double[] {now[0] + now[3], now[1] + shock, now[2] + random.nextGaussian(), now[3]};
                lines.addAll(t < 0 ? List.of() : List.of(i + "," + t + "," + now[0] + "," + now[1] + "," + now[2]));
            }
        }
        String data = Scratch.csv(lines) + " --unit unit --time time --x x --y ";
        assertThat(Output.fit(data + "y").summary()).contains("undecided", "--model ardl");
        Output fit = Output.fit(data + "y --model ardl");
        assertThat(fit.structure()).isEqualTo("homogeneous");
        assertThat(fit.estimates()[0]).isCloseTo(2, within(0.1));
        assertThat(fit.summary()).contains("2 of each variable");
        assertThat(fit.predict(data.split(" ")[0]).where("time", "2").texts("fitted"))
                .doesNotContain("");
        assertThat(Output.fit(data + "walk --model ardl").summary()).contains("undecided", "there may be no long run");
    }
}

package org.latentpanel.models.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latentpanel.testing.Csv;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Outside;
import org.latentpanel.testing.Run;

/** Figures from R's plm, from Su, Shi and Phillips (2016), and from Stata's classifylasso. */
class PublishedAnswersTest {
    private static final String AS_PUBLISHED =
            " --c-lambda 1.5485 --start zero --assign relative --bias-correction jackknife";

    private static String savings(String engine) {
        return Outside.reference("data/saving.csv")
                + " --unit code --time year --y savings --x lagsavings,cpi,interest,gdp" + Outside.engine(engine);
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void savingsPooled(String engine) {
        Output fit = Output.fit(savings(engine) + " --groups 1 --vcov classical");
        assertThat(fit.estimates())
                .containsExactly(new double[] {0.605084168, 0.030121312, 0.005925587, 0.188203296}, within(5e-10));
        assertThat(fit.errors())
                .containsExactly(new double[] {0.027298547, 0.027706503, 0.027860039, 0.027350716}, within(5e-10));
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void savingsGroups(String engine) {
        Output fit = Output.fit(
                savings(engine) + (engine.equals("local") ? " --groups 1..5" : " --groups 1..3") + AS_PUBLISHED);
        assertThat(fit.groups())
                .isEqualTo(Csv.read(Outside.reference("data/saving-groups.csv")).map("code", "group"));
        assertThat(fit.estimates())
                .containsExactly(
                        new double[] {
                            0.6952103, -0.1601680, -0.1490145, 0.2892251, 0.6938863, 0.1967192, 0.1225496, 0.1126528
                        },
                        within(5e-8));
        assertThat(fit.table("coefficients").numbers("classo_estimate"))
                .containsExactly(
                        new double[] {0.570276, -0.113967, -0.116587, 0.261990, 0.546085, 0.219461, 0.113503, 0.126216},
                        within(1e-5));
        Csv chosen = fit.table("selection").where("chosen", "true");
        assertThat(chosen.numbers("lambda")[0]).isCloseTo(0.62863, within(5e-6));
        assertThat(chosen.texts("sweeps")).containsExactly("20");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void democracy(String engine) {
        String model = Outside.reference("data/democracy.csv")
                + " --unit country --time year --y lnPGDP --x Democracy,ly1 --effects twoway" + Outside.engine(engine);
        Output pooled = Output.fit(model + " --groups 1");
        assertThat(pooled.estimates()).containsExactly(new double[] {1.054991770, 0.970495036}, within(5e-10));
        assertThat(pooled.json().get("observations").asInt()).isEqualTo(3920);
        double[] known = Output.fit(model + " --bias-correction jackknife --known-groups "
                        + Outside.reference("data/democracy-groups.csv"))
                .estimates();
        assertThat(Arrays.copyOf(known, 2)).containsExactly(new double[] {2.151397, 1.032752}, within(5e-7));
        assertThat(Arrays.copyOfRange(known, 2, 4)).containsExactly(new double[] {-0.9355893, 0.9793272}, within(5e-8));
    }

    @ParameterizedTest
    @ValueSource(strings = {"local", "spark"})
    void growth(String engine) {
        Output fit = Output.fit(Run.GROWTH + "--y log(rgdpna/emp) --x log(rnna/emp),log(hc) --effects twoway --groups 1"
                + Outside.engine(engine));
        assertThat(fit.estimates()).containsExactly(new double[] {0.626342786499, 0.111789615365}, within(1e-12));
        assertThat(fit.run().out()).contains("144 units, 6,747 observations", "2,027 of 8,774 rows");
    }
}

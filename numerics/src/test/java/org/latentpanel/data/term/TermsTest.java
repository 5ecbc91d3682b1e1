package org.latentpanel.data.term;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latentpanel.InputException;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.source.Columns;

class TermsTest {
    private static final Columns COLUMNS = new Columns("t.csv", List.of("a", "b", "GDP (US$/head), real", "Net Trade"));

    private static double[] evaluate(String term) {
        var series = new Series(
                "u", new int[] {0, 1, 2, 4}, new double[][] {{1, 2, 4, 8}, {2, Double.NaN, 0, 4}}, Series.NO_GROUP);
        return TermParser.parse(term, "--x", COLUMNS)
                .get(0)
                .evaluate(new Term.Frame(series, List.of("a", "b"), Calendar.counting(5)));
    }

    @Test
    void lagsFollowThePeriodsAcrossAGap() {
        assertThat(evaluate("lag(a)")).containsExactly(Double.NaN, 1, 2, Double.NaN);
        assertThat(evaluate("lag(a, 2)")).containsExactly(Double.NaN, Double.NaN, 1, 4);
        assertThat(evaluate("diff(2*a*b)")).containsExactly(Double.NaN, Double.NaN, Double.NaN, Double.NaN);
        assertThat(evaluate("diff(log(a))")[2]).isCloseTo(Math.log(2), within(1e-15));
        assertThat(evaluate("b/a/2")).containsExactly(1, Double.NaN, 0, 0.25);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "a^2;1 4 16 64",
                "(-a^2);-1 -4 -16 -64",
                "(2^(a^0));2 2 2 2",
                "(a-1-1);-1 0 2 6",
                "a:b;2 NaN 0 32",
                "(a>b);0 NaN 1 1",
                "lead(a);2 4 NaN NaN",
                "L.a;NaN 1 2 NaN",
                "D.a;NaN 1 2 NaN",
                "LD.a;NaN NaN 1 NaN",
                "F2.a;4 NaN 8 NaN",
                "abs(1-a);0 1 3 7",
                "sqrt(a*a);1 2 4 8",
                "exp(0*a);1 1 1 1"
            })
    void operatorsAndFunctions(String term, String values) {
        assertThat(evaluate(term))
                .containsExactly(Arrays.stream(values.split(" "))
                        .mapToDouble(Double::parseDouble)
                        .toArray());
    }

    @Test
    void nestingHasALimit() {
        assertThat(evaluate("(".repeat(40) + "a" + ")".repeat(40))).containsExactly(1, 2, 4, 8);
        assertThatThrownBy(() -> evaluate("(".repeat(5_000) + "a" + ")".repeat(5_000)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("100");
    }

    @Test
    void namesMayHoldPunctuationOrDifferInCase() {
        assertThat(TermParser.parse("log(GDP (US$/head), real), net_trade, LAG( A ,3), a/(a*b)", "--x", COLUMNS))
                .map(Term::toString)
                .containsExactly("log(GDP (US$/head), real)", "Net Trade", "lag(a,3)", "a/(a*b)");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "log(b)|unit 'u' in period 3: b is 0",
                "a/b|b is 0",
                "log(a|expected ')'",
                "a,|expected a column",
                "lag(a,0)|a lag of 1 or more",
                "cosh(a)|not a function",
                "a+b|(a+b)",
                "sqrt(-a)|unit 'u'",
                "net trad|Did you mean 'Net Trade'"
            })
    void mistakesAreNamed(String term, String message) {
        assertThatThrownBy(() -> evaluate(term))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}

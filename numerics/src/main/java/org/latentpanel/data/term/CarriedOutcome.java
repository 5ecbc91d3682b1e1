package org.latentpanel.data.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * An outcome whose missing values are filled in with forecasts, so that its lags can be computed. The terms inside it
 * follow: a forecast of {@code diff(log(gdp))} also gives {@code log(gdp)} and {@code gdp}.
 */
public final class CarriedOutcome {
    private final Term.Frame frame;
    private final List<Term> chain = new ArrayList<>();
    private final List<double[]> known = new ArrayList<>();
    private final List<double[]> filled = new ArrayList<>();

    /**
     * @param terms the outcome, and then the regressors
     * @param hidden the rows whose outcome is to be taken as missing
     */
    public CarriedOutcome(List<Term> terms, Term.Frame raw, IntPredicate hidden) {
        Map<Term, double[]> given = new HashMap<>();
        Function<Term, double[]> masked = term -> {
            double[] values = term.evaluate(raw, row -> false).clone();
            Arrays.setAll(values, row -> hidden.test(row) ? Double.NaN : values[row]);
            return values;
        };
        for (Term term = terms.get(0); term != null; term = inner(term, terms)) {
            double[] values = masked.apply(term);
            chain.add(term);
            known.add(values.clone());
            filled.add(values);
            given.put(term, values);
        }
        // What cannot be worked out from a forecast, such as y from y>0, must not be read in the hidden rows either.
        chain.get(chain.size() - 1)
                .all()
                .filter(part -> part instanceof Term.Column && !terms.contains(part))
                .forEach(column -> given.computeIfAbsent(column, masked));
        frame = new Term.Frame(raw.series(), raw.columns(), raw.calendar(), given);
    }

    /** The term whose value follows from this one's; null if there is none. */
    private static @Nullable Term inner(Term term, List<Term> regressors) {
        if (term instanceof Operation both
                && both.precedence() >= Operator.PLUS.precedence()
                && both.operator() != Operator.POWER) {
            return both.left() instanceof Term.Constant || regressors.contains(both.left())
                    ? both.right()
                    : both.left();
        }
        return term instanceof Term.Diff
                        || (term instanceof Call call && call.name().isInvertible())
                ? term.parts().get(0)
                : null;
    }

    /** Whether a term is computed from the outcome. */
    public boolean moves(Term term) {
        return term.all().anyMatch(chain::contains);
    }

    /** A term's values, with the forecasts so far. */
    public double[] of(Term term) {
        return frame.of(term, row -> false);
    }

    public void set(int row, double forecast) {
        double value = forecast;
        for (int link = 0; link < chain.size() && Double.isNaN(known.get(link)[row]); link++) {
            filled.get(link)[row] = value;
            value = link + 1 < chain.size() ? inverse(link, row, value) : value;
        }
    }

    private double inverse(int link, int row, double value) {
        if (chain.get(link) instanceof Call call) {
            return call.name().inverse(value);
        }
        if (chain.get(link) instanceof Operation both) {
            boolean left = both.left().equals(chain.get(link + 1));
            double other = of(left ? both.right() : both.left())[row];
            return switch (both.operator()) {
                case PLUS -> value - other;
                case MINUS -> left ? value + other : other - value;
                case OVER -> left ? value * other : other / value;
                default -> value / other;
            };
        }
        int[] periods = frame.series().periods();
        return row > 0 && periods[row - 1] == periods[row] - 1 ? value + filled.get(link + 1)[row - 1] : Double.NaN;
    }
}

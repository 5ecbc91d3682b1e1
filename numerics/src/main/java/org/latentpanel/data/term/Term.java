package org.latentpanel.data.term;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.Series;
import org.latentpanel.data.calendar.Calendar;

/** A variable of a model: a column, or an expression in columns. Its {@code toString} is its name in the output. */
public interface Term extends Serializable {
    /**
     * One unit's raw columns, and what an error message needs.
     *
     * @param given values that take the place of some terms' own, as forecasts do of an outcome
     */
    record Frame(Series series, List<String> columns, Calendar calendar, Map<Term, double[]> given) {
        public Frame(Series series, List<String> columns, Calendar calendar) {
            this(series, columns, calendar, Map.of());
        }

        public double[] of(Term term, IntPredicate used) {
            double[] values = given.isEmpty() ? null : given.get(term);
            return values != null ? values : term.evaluate(this, used);
        }

        public double[] column(String name) {
            return series.values()[columns.indexOf(name)];
        }

        public InputException error(Term term, int row, String problem) {
            return new InputException(Text.format(
                    "Cannot compute %s for unit %s in period %s: %s. Correct the value, or leave that row out"
                            + " with --where or by emptying the cell.",
                    term, Text.quote(series.id()), calendar.label(series.periods()[row]), problem));
        }
    }

    /**
     * The value in each of the unit's rows; NaN where it is missing.
     *
     * @param used the rows in which a value that cannot be computed is an error, and not merely missing
     */
    double[] evaluate(Frame frame, IntPredicate used);

    default double[] evaluate(Frame frame) {
        return evaluate(frame, row -> true);
    }

    /** The terms of which it is a function. */
    default List<Term> parts() {
        return List.of();
    }

    /** It and all that it is made of. */
    default Stream<Term> all() {
        return Stream.concat(Stream.of(this), parts().stream().flatMap(Term::all));
    }

    /** The columns that it reads. One that is read as text has the name that {@link Codes#column} gives. */
    default Stream<String> columns() {
        return parts().stream().flatMap(Term::columns);
    }

    /** Whether its value in a row depends on that row's cells alone. */
    default boolean isLocal() {
        return parts().stream().allMatch(Term::isLocal);
    }

    /** How tightly its text holds together; see {@link Operator}. */
    default int precedence() {
        return Integer.MAX_VALUE;
    }

    /** Its text without brackets of its own. */
    default String bare() {
        return toString();
    }

    /** Its text, in brackets if it holds less tightly than this. */
    default String within(int least) {
        return precedence() < least ? "(" + bare() + ")" : bare();
    }

    /** A column of numbers. */
    record Column(String name) implements Term {
        @Override
        public double[] evaluate(Frame frame, IntPredicate used) {
            return frame.column(name);
        }

        @Override
        public Stream<String> columns() {
            return Stream.of(name);
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** A number: part of an expression, or on its own an intercept. */
    record Constant(double value) implements Term {
        @Override
        public double[] evaluate(Frame frame, IntPredicate used) {
            double[] result = new double[frame.series().length()];
            Arrays.fill(result, value);
            return result;
        }

        @Override
        public int precedence() {
            return value < 0 ? Operator.TIMES.precedence() : Integer.MAX_VALUE;
        }

        @Override
        public String toString() {
            return Text.plain(value);
        }
    }

    /** A function of another term's values in other periods. */
    interface Shifted extends Term {
        Term of();

        @Override
        default List<Term> parts() {
            return List.of(of());
        }

        @Override
        default boolean isLocal() {
            return false;
        }
    }

    /** The change since the period before. */
    record Diff(Term of) implements Shifted {
        @Override
        public double[] evaluate(Frame frame, IntPredicate used) {
            return frame.series().differenced(frame.of(of, used.or(Lag.sources(frame, used, 1))));
        }

        @Override
        public String toString() {
            return "diff(" + of.bare() + ")";
        }
    }

    /** The value some periods earlier, or for negative periods later. */
    record Lag(Term of, int periods) implements Shifted {
        @Override
        public double[] evaluate(Frame frame, IntPredicate used) {
            return frame.series().lagged(frame.of(of, sources(frame, used, periods)), periods);
        }

        /** The rows from which a used one takes its lag. */
        private static IntPredicate sources(Frame frame, IntPredicate used, int lag) {
            int[] observed = frame.series().periods();
            return row -> {
                int taker = Arrays.binarySearch(observed, observed[row] + lag);
                return taker >= 0 && used.test(taker);
            };
        }

        @Override
        public String toString() {
            return (periods < 0 ? "lead(" : "lag(") + of.bare()
                    + (Math.abs(periods) == 1 ? "" : "," + Math.abs(periods)) + ")";
        }
    }
}

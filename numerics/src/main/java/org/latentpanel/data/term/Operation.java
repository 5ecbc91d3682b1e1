package org.latentpanel.data.term;

import java.util.List;
import java.util.function.IntPredicate;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;

/** Two terms and the operator between them. */
record Operation(Term left, Operator operator, Term right) implements Term {
    /** The right side of {@code &} and {@code |} is used only where the left leaves the answer open. */
    @Override
    public double[] evaluate(Frame frame, IntPredicate used) {
        double[] first = frame.of(left, used);
        double[] second = frame.of(
                right,
                switch (operator) {
                    case AND -> used.and(row -> Operator.isTrue(first[row]));
                    case OR -> used.and(row -> !Operator.isTrue(first[row]));
                    default -> used;
                });
        double[] result = new double[first.length];
        for (int t = 0; t < result.length; t++) {
            result[t] = operator.apply(first[t], second[t]);
            if (!(Math.abs(result[t]) <= Cursor.LARGEST) && !Double.isNaN(first[t] + second[t])) {
                if (used.test(t)) {
                    throw frame.error(this, t, problem(first[t], second[t], result[t]));
                }
                result[t] = Double.NaN;
            }
        }
        return result;
    }

    private String problem(double first, double second, double result) {
        if (operator == Operator.OVER && second == 0) {
            return right + " is 0";
        }
        return operator == Operator.POWER && (first == 0 || Double.isNaN(result))
                ? Text.plain(first) + " has no power " + Text.plain(second)
                : "the result is too large to square";
    }

    @Override
    public List<Term> parts() {
        return List.of(left, right);
    }

    @Override
    public int precedence() {
        return operator.precedence();
    }

    @Override
    public String bare() {
        boolean chains = operator != Operator.POWER && !operator.isComparison();
        return left.within(precedence() + (chains ? 0 : 1)) + operator.symbol() + right.within(precedence() + 1);
    }

    /** A sum keeps its brackets, without which a list of terms would not take it. */
    @Override
    public String toString() {
        return precedence() == Operator.PLUS.precedence() ? "(" + bare() + ")" : bare();
    }
}

package org.latentpanel.data.term;

import java.util.List;
import java.util.function.DoubleBinaryOperator;

/** The operators between two terms. A comparison gives 0 or 1, and any other value than 0 counts as true. */
enum Operator {
    OR("|", 1, (a, b) -> isTrue(a) || isTrue(b) ? 1 : Double.isNaN(a + b) ? Double.NaN : 0),
    AND("&", 2, (a, b) -> a == 0 || b == 0 ? 0 : Double.isNaN(a + b) ? Double.NaN : 1),
    EQUAL("==", 3, (a, b) -> truth(a, b, isSame(a, b))),
    UNEQUAL("!=", 3, (a, b) -> truth(a, b, !isSame(a, b))),
    AT_MOST("<=", 3, (a, b) -> truth(a, b, a < b || isSame(a, b))),
    AT_LEAST(">=", 3, (a, b) -> truth(a, b, a > b || isSame(a, b))),
    BELOW("<", 3, (a, b) -> truth(a, b, a < b && !isSame(a, b))),
    ABOVE(">", 3, (a, b) -> truth(a, b, a > b && !isSame(a, b))),
    PLUS("+", 4, Double::sum),
    MINUS("-", 4, (a, b) -> a - b),
    TIMES("*", 5, (a, b) -> a * b),
    OVER("/", 5, (a, b) -> a / b),
    WITH(":", 5, (a, b) -> a * b),
    POWER("^", 6, (a, b) -> Double.isNaN(a + b) ? Double.NaN : Math.pow(a, b));

    private final String symbol;
    private final int precedence;
    private final DoubleBinaryOperator function;

    Operator(String symbol, int precedence, DoubleBinaryOperator function) {
        this.symbol = symbol;
        this.precedence = precedence;
        this.function = function;
    }

    static boolean isTrue(double value) {
        return value != 0 && !Double.isNaN(value);
    }

    /** A column of floats holds 0.1 only to seven digits, and should still equal it. */
    private static boolean isSame(double a, double b) {
        return a == b || isFloatOf(a, b) || isFloatOf(b, a);
    }

    /** Only of a number that has no more digits than a float shows, so that 0.99999999 stays below 1. */
    private static boolean isFloatOf(double stored, double typed) {
        return stored == (float) typed && Double.parseDouble(Float.toString((float) typed)) == typed;
    }

    private static double truth(double a, double b, boolean holds) {
        return Double.isNaN(a + b) ? Double.NaN : holds ? 1 : 0;
    }

    String symbol() {
        return symbol;
    }

    boolean isComparison() {
        return precedence == EQUAL.precedence;
    }

    int precedence() {
        return precedence;
    }

    double apply(double left, double right) {
        return function.applyAsDouble(left, right);
    }

    /** The ways to write it, the longer first. */
    List<String> spellings() {
        return switch (this) {
            case OR -> List.of("||", "|", "or ");
            case AND -> List.of("&&", "&", "and ");
            case EQUAL -> List.of("==", "=");
            case UNEQUAL -> List.of("!=", "~=", "<>");
            case WITH -> List.of(":", "#");
            default -> List.of(symbol);
        };
    }
}

package org.latentpanel.data.term;

import java.util.List;
import java.util.function.IntPredicate;
import org.latentpanel.Text;
import org.latentpanel.data.source.Cursor;
import org.latentpanel.option.Option;

/** A function of one term. */
record Call(Name name, Term of) implements Term {
    /** The functions. */
    enum Name {
        LOG,
        EXP,
        SQRT,
        ABS,
        ASINH,
        /** 1 where the term is missing, and otherwise 0. */
        MISSING,
        NOT,
        NEGATIVE;

        double apply(double value) {
            return switch (this) {
                case LOG -> Math.log(value);
                case EXP -> Math.exp(value);
                case SQRT -> Math.sqrt(value);
                case ABS -> Math.abs(value);
                case ASINH -> org.apache.commons.math3.util.FastMath.asinh(value);
                case MISSING -> Double.isNaN(value) ? 1 : 0;
                case NOT -> Operator.EQUAL.apply(value, 0);
                case NEGATIVE -> -value;
            };
        }

        boolean isInvertible() {
            return this != ABS && this != MISSING && this != NOT;
        }

        double inverse(double value) {
            return switch (this) {
                case LOG -> Math.exp(value);
                case EXP -> Math.log(value);
                case SQRT -> value * value;
                case ASINH -> Math.sinh(value);
                default -> -value;
            };
        }
    }

    @Override
    public double[] evaluate(Frame frame, IntPredicate used) {
        double[] values = frame.of(of, used);
        double[] result = new double[values.length];
        for (int t = 0; t < result.length; t++) {
            result[t] = name.apply(values[t]);
            if (!(Math.abs(result[t]) <= Cursor.LARGEST) && !Double.isNaN(values[t])) {
                if (used.test(t)) {
                    throw frame.error(
                            this,
                            t,
                            of + " is " + Text.plain(values[t])
                                    + switch (name) {
                                        case LOG -> ", and a log needs a positive value";
                                        case SQRT -> ", and a root needs a value of 0 or more";
                                        default -> ", and the result is too large to square";
                                    });
                }
                result[t] = Double.NaN;
            }
        }
        return result;
    }

    @Override
    public List<Term> parts() {
        return List.of(of);
    }

    @Override
    public int precedence() {
        return name == Name.NEGATIVE || name == Name.NOT ? Operator.TIMES.precedence() : Integer.MAX_VALUE;
    }

    @Override
    public String toString() {
        return switch (name) {
            case NOT -> "!" + of.within(Operator.POWER.precedence());
            case NEGATIVE -> "-" + of.within(Operator.POWER.precedence());
            default -> Option.word(name) + "(" + of.bare() + ")";
        };
    }
}

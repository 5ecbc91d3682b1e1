package org.latentpanel.models.likelihood;

import org.apache.commons.math3.special.Erf;

/** The standard normal distribution through Mills's ratio, which keeps its digits far into the tails. */
final class Normal {
    private static final double LOG_ROOT_TWO_PI = 0.5 * Math.log(2 * Math.PI);
    private static final int STEPS = 32;
    private static final int REACH = 8;
    private static final int TERMS = 7;
    private static final int FRACTIONS = 16;

    /** The library's error function takes a microsecond, so the ratio is expanded around points of a grid. */
    private static final double[] TAYLOR = taylor();

    private Normal() {}

    /** R' = xR - 1, so the coefficients obey (n + 1) c_{n+1} = x c_n + c_{n-1}. */
    private static double[] taylor() {
        double[] table = new double[(REACH * STEPS + 1) * TERMS];
        for (int at = 0; at < table.length; at += TERMS) {
            double x = (double) at / TERMS / STEPS;
            table[at] = Erf.erfc(x / Math.sqrt(2)) / 2 / density(x);
            table[at + 1] = x * table[at] - 1;
            for (int n = 1; n + 1 < TERMS; n++) {
                table[at + n + 1] = (x * table[at + n] + table[at + n - 1]) / (n + 1);
            }
        }
        return table;
    }

    static double density(double x) {
        return Math.exp(-x * x / 2 - LOG_ROOT_TWO_PI);
    }

    /** Φ(-x)/φ(x), for x of zero or more. */
    private static double mills(double x) {
        double sum = 0;
        if (x > REACH) {
            for (int n = FRACTIONS; n > 0; n--) {
                sum = n / (x + sum);
            }
            return 1 / (x + sum);
        }
        int point = (int) (x * STEPS + 0.5);
        for (int n = TERMS - 1; n >= 0; n--) {
            sum = sum * (x - (double) point / STEPS) + TAYLOR[point * TERMS + n];
        }
        return sum;
    }

    static double logProbability(double x) {
        return x < 0 ? Math.log(mills(-x)) - x * x / 2 - LOG_ROOT_TWO_PI : Math.log(1 - density(x) * mills(x));
    }

    /** φ(x)/Φ(x). */
    static double hazard(double x) {
        if (x < 0) {
            return 1 / mills(-x);
        }
        double density = density(x);
        return density / (1 - density * mills(x));
    }
}

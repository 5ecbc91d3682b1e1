package org.latentpanel.models.timevarying;

import java.util.function.IntFunction;
import org.latentpanel.data.Panel;
import org.latentpanel.linalg.Matrix;

/**
 * The splines by which units are classified, and the finer ones of the reported curves. The paper's knots suit a single
 * unit. For a group they leave an error of their own that is as large as the noise, and the bands do not cover.
 */
record Sieves(Sieve classifying, Sieve curves) {
    static Sieves of(Panel panel, TimeVaryingOptions options) {
        int trend = options.trend() ? 1 : 0;
        // The paper's rule grows with N, so it is capped to leave each unit half its periods.
        int rule = (int) Math.pow(panel.sample().observations() + 0.5, 1.0 / 6);
        int paper = Math.max(
                0,
                Math.min(
                        rule,
                        (int) (panel.sample().meanPeriods() / (2 * (options.grouped() + trend))) - BSplines.ORDER));
        int room = Math.min(
                        panel.periods().length / 2,
                        Sieve.MOST_COEFFICIENTS / (panel.regressors().size() + trend))
                - BSplines.ORDER;
        int base = options.groupKnots().orElse(paper);
        int fine = options.knots()
                .map(knots -> knots == Sieve.PAPER ? paper : knots)
                .orElse(Math.max(base, Math.min(2 * Math.max(base, rule) + 2, room)));
        Sieve curves = Sieve.of(panel, options, fine);
        boolean given = !panel.groupLabels().isEmpty();
        return new Sieves(
                given ? curves : Sieve.of(panel, options, options.groupKnots().orElse(Math.min(paper, fine))), curves);
    }

    /** The knots of the first, the first period, the span, and the knots of the second. */
    Matrix saved() {
        return Matrix.vector(
                classifying.splines().knots(),
                classifying.first(),
                classifying.span(),
                curves.splines().knots());
    }

    /** Format 1 has no fourth number, and one sieve for both. */
    static Sieves open(Matrix saved, boolean trend, boolean centred) {
        IntFunction<Sieve> sieve = at ->
                new Sieve(new BSplines((int) saved.get(at)), (int) saved.get(1), (int) saved.get(2), trend, centred);
        return new Sieves(sieve.apply(0), sieve.apply(saved.rows() > 3 ? 3 : 0));
    }
}

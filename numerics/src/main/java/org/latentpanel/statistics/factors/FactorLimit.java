package org.latentpanel.statistics.factors;

import org.latentpanel.Shortage;
import org.latentpanel.Text;
import org.latentpanel.data.Panel;

/**
 * How many factors a model considers.
 *
 * @param fixed whether {@code most} is their number, and not a bound on it
 * @param given whether it is the user's. A default shrinks to what the panel can hold; the user's must fit.
 */
public record FactorLimit(int most, boolean fixed, boolean given) {
    /** @param ownTerms the coefficients that each unit has besides its loadings */
    public int within(Panel panel, int ownTerms) {
        long room = Math.min(panel.sample().units() - 2, panel.periods().length - ownTerms - 2);
        if (room < 0 || (given && most > room)) {
            throw Shortage.PERIODS.refusal(Text.format(
                    "Too few periods or units: %s of %s leave room for %s. Lower %s, or use fewer terms or more data.",
                    Text.count(panel.sample().units(), "unit"),
                    Text.count(panel.periods().length, "period"),
                    Text.count(Math.max(0, room), "factor"),
                    fixed ? "--factors" : "--max-factors"));
        }
        return given ? most : (int) Math.min(most, room / 2);
    }

    /** The criterion's penalty for a factor; negative infinity keeps them all. */
    public double penalty(long units, int periods) {
        return fixed ? Double.NEGATIVE_INFINITY : Factors.baiNgPenalty(units, periods);
    }
}

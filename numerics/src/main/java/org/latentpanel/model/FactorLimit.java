package org.latentpanel.model;

import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Panel;

/** How many factors a model considers. */
public final class FactorLimit {
    private FactorLimit() {}

    /**
     * --factors if given, and otherwise --max-factors. A default shrinks to what the panel can hold; a number that the
     * user gave must fit.
     *
     * @param ownTerms the coefficients that each unit has besides its loadings
     */
    public static int of(Panel panel, Settings settings, int ownTerms) {
        long room = Math.min(panel.sample().units() - 2, panel.periods().length - ownTerms - 2);
        Option<Integer> option =
                settings.isGiven(ModelOptions.FACTORS) ? ModelOptions.FACTORS : ModelOptions.MAX_FACTORS;
        if (option.equals(ModelOptions.FACTORS)) {
            settings.refuse(List.of(ModelOptions.MAX_FACTORS), "with --factors");
        }
        int wanted = settings.get(option);
        if (room < 0 || (settings.isGiven(option) && wanted > room)) {
            throw new InputException(Text.format(
                    "Too few periods or units: %s of %s leave room for %s. Lower %s, or use fewer terms or more data.",
                    Text.count(panel.sample().units(), "unit"),
                    Text.count(panel.periods().length, "period"),
                    Text.count(Math.max(0, room), "factor"),
                    option.flag()));
        }
        return settings.isGiven(option) ? wanted : (int) Math.min(wanted, room / 2);
    }
}

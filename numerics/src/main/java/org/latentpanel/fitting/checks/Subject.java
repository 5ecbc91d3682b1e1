package org.latentpanel.fitting.checks;

import java.util.List;
import java.util.Optional;
import org.latentpanel.data.Panel;
import org.latentpanel.data.Series;
import org.latentpanel.exec.Fn;
import org.latentpanel.grouping.Groups;
import org.latentpanel.models.SharedOptions;
import org.latentpanel.statistics.NetSeries;
import org.latentpanel.statistics.errors.UnitDesign;

/**
 * The fit under test: its sample, its groups, and what the checks need to know of its model.
 *
 * @param typed the sample with its terms as the user gave them
 * @param slopes the names of the coefficients, those that may differ first
 * @param design each unit's regression, by GLS wherever that is valid, whether or not the fit used it
 * @param dependsOnGroup whether that regression holds only near the unit's own group
 * @param leastSquares each unit's plain regression, in a model that is fitted by least squares
 * @param levels in a model of variables with unit roots, the regression whose errors should be stationary
 * @param lag the regressor that is a lag of the outcome
 * @param periodTerms whether period effects or factors were estimated
 * @param hasLoadings whether each unit has its own response to shared shocks
 * @param comparesSlopes whether a unit's own least squares estimates the reported slopes
 * @param factorCap the most factors that were allowed, where the estimates rest on a chosen number of them
 * @param refinable whether the model has the default method, which whitens
 */
public record Subject(
        Panel panel,
        Panel typed,
        List<String> slopes,
        Groups groups,
        SharedOptions options,
        UnitDesign design,
        boolean dependsOnGroup,
        Optional<Fn<Series, NetSeries>> leastSquares,
        Optional<Fn<Series, NetSeries>> levels,
        Optional<String> lag,
        boolean periodTerms,
        boolean hasLoadings,
        Optional<Integer> factorCap,
        boolean refinable,
        boolean comparesSlopes,
        String dependenceAdvice,
        String persistenceAdvice) {
    /** Whether the fit claims that the units of a group have the same slopes, having looked for groups. */
    boolean claimsExactGroups() {
        return groups.wereSearched()
                && !groups.imposed()
                && groups.assessment()
                        .map(found -> !found.hasSpread() && found.shape().lead() >= 0)
                        .orElse(true);
    }

    /** Whether one slope for all won against other choices. */
    boolean claimsOneSlope() {
        return groups.count() == 1
                && claimsExactGroups()
                && options.search().groups().size() > 1;
    }
}

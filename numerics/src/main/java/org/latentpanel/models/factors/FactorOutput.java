package org.latentpanel.models.factors;

import java.util.Optional;
import org.latentpanel.models.Estimated;
import org.latentpanel.statistics.factors.FactorRegression;
import org.latentpanel.statistics.factors.Factors;
import org.latentpanel.statistics.inference.Estimates;

/** The output of a model whose estimates come with their factors. */
public interface FactorOutput extends Estimated.WithFactors {
    FactorRegression.Result fit();

    @Override
    default Estimates estimates() {
        return fit().estimates();
    }

    @Override
    default Optional<Factors> factors() {
        return Optional.of(fit().factors());
    }
}

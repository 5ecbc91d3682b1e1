package org.latentpanel.classo;

import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;
import java.io.Serializable;
/**
 * All that the solver knows of a unit: the loss {@code moments.at(β) / divisor}.
 *
 * @param freedom the residual degrees of freedom before the slopes are fitted
 * @param spread the regressors' cross-product before unit-specific covariates are taken out; see {@link Penalty.Metric}
 */
public record UnitLoss(String id, int periods, int freedom, Moments moments, double divisor, Matrix spread) implements Serializable {
    public UnitLoss(String id, int periods, int freedom, Moments moments, double divisor) {
        this(id, periods, freedom, moments, divisor, moments.gram());
    }

    /** The unit's own estimates, with NaN for those that its data do not identify. */
    public Matrix ownEstimate() {
        Cholesky gram = Cholesky.of(moments.gram());
        return gram.maskUnidentified(gram.solve(moments.cross()));
    }
}

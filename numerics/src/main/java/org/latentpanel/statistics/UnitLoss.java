package org.latentpanel.statistics;

import java.io.Serializable;
import java.util.List;
import org.latentpanel.Lists;
import org.latentpanel.exec.Pack;
import org.latentpanel.linalg.Cholesky;
import org.latentpanel.linalg.Matrix;

/**
 * All that the solver knows of a unit: the loss {@code (y - Xβ)'(y - Xβ) / divisor}, as its {@link Moments}.
 *
 * @param freedom the residual degrees of freedom before the slopes are fitted
 * @param spread the regressors' cross-product before unit-specific covariates are taken out; see the solver's
 *     {@code Penalty.Metric}
 * @param extras further moments that are summed by group for the model's {@link Refit}
 */
public record UnitLoss(
        String id, int periods, int freedom, Moments moments, double divisor, Matrix spread, List<Moments> extras)
        implements Serializable {
    public UnitLoss(String id, int periods, int freedom, Moments moments, double divisor) {
        this(id, periods, freedom, moments, divisor, moments.gram(), List.of());
    }

    /** The unit's sum of squares over T to the given power: 1 for stationary regressors, 2 for I(1) ones. */
    public static UnitLoss of(NetSeries net, int power) {
        int length = net.y().length;
        return new UnitLoss(
                net.id(),
                length,
                length - net.nuisance().length,
                Moments.of(net.y(), net.x()),
                Math.max(1, power == 1 ? length : (double) length * length));
    }

    public UnitLoss withSpread(Matrix products) {
        return new UnitLoss(id, periods, freedom, moments, divisor, products, extras);
    }

    public UnitLoss withExtras(Moments... more) {
        return new UnitLoss(id, periods, freedom, moments, divisor, spread, List.of(more));
    }

    /** The unit's own estimates, with NaN for those that its data do not identify. */
    public Matrix ownEstimate() {
        Cholesky gram = Cholesky.of(moments.gram());
        return gram.maskUnidentified(gram.solve(moments.cross()));
    }

    public <S> void putIn(Pack<S> pack) {
        boolean ownSpread = spread != moments.gram();
        pack.put(periods).put(freedom).put(divisor).put(ownSpread ? -1 - extras.size() : extras.size());
        moments.putIn(pack);
        for (Moments extra : extras) {
            extra.putIn(pack);
        }
        if (ownSpread) {
            pack.put(spread.data());
        }
    }

    /** @param size the number of coefficients */
    public static <S> UnitLoss read(Pack.Reader<S> numbers, int size) {
        int periods = (int) numbers.next();
        int freedom = (int) numbers.next();
        double divisor = numbers.next();
        int code = (int) numbers.next();
        int count = code < 0 ? -1 - code : code;
        Moments moments = Moments.read(numbers, size);
        List<Moments> extras = count == 0 ? List.of() : Lists.of(count, unused -> Moments.read(numbers, size));
        Matrix spread = code < 0 ? new Matrix(size, size, numbers.next(size * size)) : moments.gram();
        return new UnitLoss(numbers.name(), periods, freedom, moments, divisor, spread, extras);
    }
}

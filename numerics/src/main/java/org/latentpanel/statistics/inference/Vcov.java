package org.latentpanel.statistics.inference;

/** The kinds of covariance matrix. */
public enum Vcov {
    /** The leave-one-unit-out jackknife. */
    CLUSTER("leave-one-unit-out jackknife"),
    CLASSICAL("classical"),
    ROBUST("heteroskedasticity-robust"),
    HAC("HAC within units"),
    /** The formula in the model's paper. */
    PAPER("the paper's formula"),
    DRISCOLL_KRAAY("Driscoll and Kraay's, by period"),
    /** What --cluster-by makes of {@code CLUSTER}. */
    CLUSTER_BY("sandwich by cluster");

    private final String description;

    Vcov(String description) {
        this.description = description;
    }

    public String description() {
        return description;
    }

    /** The degrees of freedom of a t statistic with this covariance. */
    public double freedom(long units, double residualFreedom) {
        return switch (this) {
            case CLUSTER -> units - 1;
            case PAPER -> Double.POSITIVE_INFINITY;
            default -> Math.max(1, residualFreedom);
        };
    }

    /** Whether it lets the errors of different units move together. */
    public boolean crossesUnits() {
        return this == DRISCOLL_KRAAY || this == CLUSTER_BY;
    }
}

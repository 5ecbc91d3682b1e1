package org.latentpanel.statistics.inference;

/** How a post-Lasso estimate is rid of its bias. */
public enum BiasCorrection {
    NONE,
    JACKKNIFE,
    ANALYTIC,
    DOLS,
    FM,
    CUP,
    /** The likelihood given each unit's number of ones. */
    CONDITIONAL,
    /** The root of the score less its bias. */
    ADJUSTED
}

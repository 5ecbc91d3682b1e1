package org.latentpanel.statistics.inference;

/** A post-Lasso estimate's bias correction. DOLS is dynamic OLS, FM fully modified OLS, and CUP its iterated form. */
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

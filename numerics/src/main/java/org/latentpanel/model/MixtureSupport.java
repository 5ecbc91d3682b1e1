package org.latentpanel.model;

import java.util.Optional;
import org.latentpanel.inference.Vcov;
import org.latentpanel.option.Settings;
import org.latentpanel.panel.Effects;

/** When --refine mixture applies. It works on each unit's own least squares, which must not depend on its group. */
public final class MixtureSupport {
    private MixtureSupport() {}

    /** Why the linear model cannot be refined with these options, if it cannot. */
    public static Optional<String> obstacle(Settings settings) {
        if (settings.isGiven(ModelOptions.COMMON)) {
            return Optional.of(
                    "--refine mixture cannot be used with --common. Move those terms to --x, or leave out --refine.");
        }
        if (settings.get(ModelOptions.EFFECTS) == Effects.TWOWAY) {
            return Optional.of("--refine mixture cannot be used with --effects twoway, whose period effects depend on"
                    + " the groups. Use --effects unit or trend, or leave out --refine.");
        }
        if (settings.get(ModelOptions.BIAS_CORRECTION) != ModelOptions.BiasCorrection.NONE
                || settings.get(ModelOptions.VCOV) != Vcov.CLUSTER) {
            return Optional.of("--refine mixture has its own estimate and standard errors. Leave out --bias-correction"
                    + " and --vcov, or --refine.");
        }
        return Optional.empty();
    }
}

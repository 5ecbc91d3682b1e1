package org.latentpanel.api;

import java.util.List;
import org.apache.spark.ml.param.Param;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.fitting.PanelColumns;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.results.FitResult;

/** A spark.ml stage's parameters as the options of a fit. */
final class StageOptions {
    private StageOptions() {}

    static LatentPanel of(LatentGroupsParams stage) {
        LatentPanel panel =
                LatentPanel.parse(stage.isSet(stage.options()) ? stage.getOrDefault(stage.options()) : "{}");
        for (Param<String> parameter :
                List.of(stage.unitCol(), stage.timeCol(), stage.y(), stage.model(), stage.groups())) {
            panel = stage.isSet(parameter)
                    ? panel.option(parameter.name().replace("Col", ""), stage.getOrDefault(parameter))
                    : panel;
        }
        return stage.isSet(stage.x()) ? panel.x(stage.getOrDefault(stage.x())) : panel;
    }

    /**
     * The columns of unit and time. Any other option that differs from the fit's is refused, since it needs a new fit.
     */
    static Settings layout(LatentGroupsParams stage, FitResult result) {
        Settings asked = of(stage).settings();
        List<Option<?>> free = List.of(PanelColumns.UNIT, PanelColumns.TIME);
        asked.without(free).given().forEach((name, value) -> {
            if (!value.equals(result.given().get(name))
                    && !value.equals(result.options().get(name))) {
                throw new InputException("A fitted model cannot change " + name + " to " + Text.quote(value)
                        + ". Set it on the LatentGroups stage, and fit again.");
            }
        });
        return Settings.of(asked.resolved(free));
    }
}

package org.latentpanel.fitting;

import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.models.Model;
import org.latentpanel.models.ardl.ArdlOptions;
import org.latentpanel.models.cointegrated.CointegratedOptions;
import org.latentpanel.models.commontrends.CommonTrendsOptions;
import org.latentpanel.models.ecm.EcmOptions;
import org.latentpanel.models.gmm.GmmOptions;
import org.latentpanel.models.groupedeffects.GroupedEffectsOptions;
import org.latentpanel.models.interactive.InteractiveOptions;
import org.latentpanel.models.likelihood.LikelihoodOptions;
import org.latentpanel.models.linear.LinearOptions;
import org.latentpanel.models.timevarying.TimeVaryingOptions;
import org.latentpanel.option.Option;

/** The models on offer. A new one is a package under {@code models} and one line here. */
public final class Models {
    public static final List<Model> ALL = List.of(
            LinearOptions.MODEL,
            GmmOptions.MODEL,
            CointegratedOptions.MODEL,
            CommonTrendsOptions.MODEL,
            EcmOptions.MODEL,
            ArdlOptions.MODEL,
            TimeVaryingOptions.MODEL,
            InteractiveOptions.MODEL,
            LikelihoodOptions.PROBIT,
            LikelihoodOptions.LOGIT,
            LikelihoodOptions.POISSON,
            GroupedEffectsOptions.MODEL);

    private Models() {}

    public static Model named(String name) {
        List<String> names = ALL.stream().map(Model::name).toList();
        if (!names.contains(name)) {
            throw new InputException("--model takes one of " + String.join(", ", names) + ", not " + Text.quote(name)
                    + "." + Text.suggestion(name, names));
        }
        return ALL.get(names.indexOf(name));
    }

    /** The models that read an option. */
    public static List<Model> taking(Option<?> option) {
        return ALL.stream().filter(model -> model.options().contains(option)).toList();
    }

    /** Every option that some model reads. */
    public static List<Option<?>> options() {
        return ALL.stream()
                .<Option<?>>flatMap(model -> model.options().stream())
                .distinct()
                .toList();
    }
}

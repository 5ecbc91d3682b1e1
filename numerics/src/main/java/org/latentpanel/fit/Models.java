package org.latentpanel.fit;

import java.util.List;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.model.ardl.ArdlOptions;
import org.latentpanel.model.cointegrated.CointegratedOptions;
import org.latentpanel.model.commontrends.CommonTrendsOptions;
import org.latentpanel.model.ecm.EcmOptions;
import org.latentpanel.model.gmm.GmmOptions;
import org.latentpanel.model.groupedeffects.GroupedEffectsOptions;
import org.latentpanel.model.interactive.InteractiveOptions;
import org.latentpanel.model.likelihood.LikelihoodOptions;
import org.latentpanel.model.linear.LinearOptions;
import org.latentpanel.model.timevarying.TimeVaryingOptions;
import org.latentpanel.option.Option;
import org.latentpanel.pipeline.Model;

/** The models on offer. A new one is a package under {@code model} and one line here. */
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

package org.latentpanel.api;

import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.apache.spark.ml.param.StringArrayParam;

/** The parameters of {@link LatentGroups} and of its model. */
public interface LatentGroupsParams extends Params {
    /** The column that names the unit. */
    default Param<String> unitCol() {
        return new Param<>(uid(), "unitCol", "the column that names the unit, or several with commas between");
    }

    /** The column of periods. */
    default Param<String> timeCol() {
        return new Param<>(uid(), "timeCol", "the column of periods");
    }

    /** The outcome. */
    default Param<String> y() {
        return new Param<>(uid(), "y", "the outcome: a column, or a term such as log(gdp)");
    }

    /** The regressors. */
    default StringArrayParam x() {
        return new StringArrayParam(this, "x", "the regressors whose coefficients differ by group");
    }

    /** The model. */
    default Param<String> model() {
        return new Param<>(uid(), "model", "the model; linear if it is not set");
    }

    /** The numbers of groups to try. */
    default Param<String> groups() {
        return new Param<>(uid(), "groups", "a number of groups, or a range such as 1..6");
    }

    /**
     * What {@code transform} does with a row that it cannot predict: {@code null}, the default, leaves nulls; {@code
     * nan} and {@code drop} are as in Spark's ALS. Use {@code drop} with an evaluator.
     */
    default Param<String> coldStartStrategy() {
        return new Param<>(
                uid(),
                "coldStartStrategy",
                "for rows without a prediction: null, nan or drop",
                ParamValidators.inArray(new String[] {"null", "nan", "drop"}));
    }

    /** Any other options. */
    default Param<String> options() {
        return new Param<>(uid(), "options", "further options, as a JSON or YAML mapping from flags to values");
    }
}

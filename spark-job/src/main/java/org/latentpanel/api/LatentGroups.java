package org.latentpanel.api;

import java.util.UUID;
import org.apache.spark.ml.Estimator;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWritable;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.types.StructType;
import org.latentpanel.fitting.Estimation;

/** {@link LatentPanel} as a stage of a spark.ml pipeline. */
public final class LatentGroups extends Estimator<LatentGroupsModel>
        implements LatentGroupsParams, DefaultParamsWritable {
    private static final long serialVersionUID = 1L;

    private final String uid;

    /** With no parameter set. */
    public LatentGroups() {
        this("latentGroups_" + UUID.randomUUID().toString().substring(24));
    }

    /** With this identifier, as Spark makes copies. */
    public LatentGroups(String uid) {
        this.uid = uid;
    }

    /** The reader of a saved stage. */
    public static MLReader<LatentGroups> read() {
        return new DefaultParamsReader<>();
    }

    /** Opens a saved stage. */
    public static LatentGroups load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    private <T> LatentGroups with(Param<T> parameter, T value) {
        set(parameter, value);
        return this;
    }

    /** Sets {@link #unitCol}. */
    public LatentGroups setUnitCol(String column) {
        return with(unitCol(), column);
    }

    /** Sets {@link #timeCol}. */
    public LatentGroups setTimeCol(String column) {
        return with(timeCol(), column);
    }

    /** Sets {@link #y}. */
    public LatentGroups setY(String term) {
        return with(y(), term);
    }

    /** Sets {@link #x}. */
    public LatentGroups setX(String... terms) {
        return with(x(), terms.clone());
    }

    /** Sets {@link #model}. */
    public LatentGroups setModel(String name) {
        return with(model(), name);
    }

    /** Sets {@link #groups}. */
    public LatentGroups setGroups(String range) {
        return with(groups(), range);
    }

    /** Sets {@link #coldStartStrategy}. */
    public LatentGroups setColdStartStrategy(String strategy) {
        return with(coldStartStrategy(), strategy);
    }

    /** Sets {@link #options}. */
    public LatentGroups setOptions(String mapping) {
        return with(options(), mapping);
    }

    @Override
    public LatentGroupsModel fit(Dataset<?> data) {
        transformSchema(data.schema());
        return copyValues(new LatentGroupsModel(uid, StageOptions.of(this).fit(data.toDF())), ParamMap.empty())
                .setParent(this);
    }

    @Override
    public StructType transformSchema(StructType schema) {
        Estimation.of(StageOptions.of(this).settings()).requireColumns(Predictions.columns(schema));
        return Predictions.schema(schema);
    }

    @Override
    public LatentGroups copy(ParamMap extra) {
        return copyValues(new LatentGroups(uid), extra);
    }
}

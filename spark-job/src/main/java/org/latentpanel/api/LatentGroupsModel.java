package org.latentpanel.api;

import java.util.Objects;
import org.apache.spark.ml.Model;
import org.apache.spark.ml.param.ParamMap;
import org.apache.spark.ml.util.DefaultParamsReader;
import org.apache.spark.ml.util.DefaultParamsWriter;
import org.apache.spark.ml.util.MLReader;
import org.apache.spark.ml.util.MLWritable;
import org.apache.spark.ml.util.MLWriter;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.latentpanel.fitting.Prediction;
import org.latentpanel.results.FitResult;

/** A fitted {@link LatentGroups}. It is saved as Spark's metadata beside an output folder named {@code result}. */
public final class LatentGroupsModel extends Model<LatentGroupsModel> implements LatentGroupsParams, MLWritable {
    private static final long serialVersionUID = 1L;
    private static final String RESULT = "/result";

    private final String uid;
    private final transient @Nullable PanelModel result;

    /** One without a fit, for the ServiceLoader. */
    public LatentGroupsModel() {
        this("latentGroups");
    }

    /** One without a fit, as Spark reads its parameters. */
    public LatentGroupsModel(String uid) {
        this(uid, null);
    }

    LatentGroupsModel(String uid, @Nullable PanelModel result) {
        this.uid = uid;
        this.result = result;
    }

    /** The reader of a saved model. */
    public static MLReader<LatentGroupsModel> read() {
        return new MLReader<>() {
            @Override
            public LatentGroupsModel load(String path) {
                LatentGroupsModel bare = new DefaultParamsReader<LatentGroupsModel>()
                        .session(sparkSession())
                        .load(path);
                return bare.copyValues(
                        new LatentGroupsModel(
                                bare.uid,
                                PanelModel.load(sparkSession(), path + RESULT).detached()),
                        ParamMap.empty());
            }
        };
    }

    /** Opens a saved model. It keeps no tie to the folder, which may then be overwritten. */
    public static LatentGroupsModel load(String path) {
        return read().load(path);
    }

    @Override
    public String uid() {
        return uid;
    }

    /** The estimates, the units and the other tables. */
    public PanelModel result() {
        return Objects.requireNonNull(result, "This model has no fit; get one from LatentGroups.fit or load");
    }

    /** Sets {@link #coldStartStrategy}. */
    public LatentGroupsModel setColdStartStrategy(String strategy) {
        set(coldStartStrategy(), strategy);
        return this;
    }

    /** As {@link PanelModel#transform}, with the columns that {@link #unitCol} and {@link #timeCol} name. */
    @Override
    public Dataset<Row> transform(Dataset<?> data) {
        Dataset<Row> rows = result().transform(data.toDF(), StageOptions.layout(this, result().fitted()));
        Column unknown = functions.col("fitted").isNull();
        return switch (isSet(coldStartStrategy()) ? getOrDefault(coldStartStrategy()) : "null") {
            case "drop" -> rows.filter(functions.not(unknown));
            case "nan" ->
                rows.withColumn("residual", functions.when(unknown, Double.NaN).otherwise(functions.col("residual")))
                        .withColumn(
                                "fitted", functions.when(unknown, Double.NaN).otherwise(functions.col("fitted")));
            default -> rows;
        };
    }

    @Override
    public StructType transformSchema(StructType schema) {
        FitResult fit = result().fitted();
        Prediction.requireColumns(fit, StageOptions.layout(this, fit), Predictions.columns(schema));
        return Predictions.schema(schema);
    }

    @Override
    public LatentGroupsModel copy(ParamMap extra) {
        return copyValues(new LatentGroupsModel(uid, result), extra).setParent(parent());
    }

    @Override
    public MLWriter write() {
        return new DefaultParamsWriter(this) {
            @Override
            public void saveImpl(String path) {
                super.saveImpl(path);
                result().save(path + RESULT, "parquet", false);
            }
        };
    }
}

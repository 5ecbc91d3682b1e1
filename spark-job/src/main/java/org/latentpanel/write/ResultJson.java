package org.latentpanel.write;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.function.Function;
import org.latentpanel.InputException;
import org.latentpanel.results.FitResult;
import org.latentpanel.results.SlicedResult;
import org.latentpanel.results.saved.FormatMapping;
import org.latentpanel.results.saved.Saved;
import org.latentpanel.storage.Storage;

/** result.json. JSON has no NaN or infinity, so a number that does not exist is null. */
public final class ResultJson {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);

    private ResultJson() {}

    static void write(OutputStream output, Record result) throws IOException {
        try (JsonGenerator json =
                new NullForNonFinite(MAPPER.createGenerator(output).useDefaultPrettyPrinter())) {
            MAPPER.writeValue(json, result);
        }
    }

    /** The result in an output folder. */
    public static FitResult read(Storage storage, String folder) {
        return read(storage, folder, Saved.Result.class, FormatMapping::open);
    }

    public static SlicedResult readSliced(Storage storage, String folder) {
        return read(storage, folder, Saved.Sliced.class, FormatMapping::open);
    }

    private static <S, R> R read(Storage storage, String folder, Class<S> type, Function<S, R> opening) {
        String path = folder + "/" + ResultFolder.RESULT;
        try {
            Destination.requireWhole(storage, folder);
            if (storage.find(path).isEmpty()) {
                throw new InputException(
                        folder + " holds no " + ResultFolder.RESULT + ". Name the output folder of a fit.");
            }
            try (InputStream input = storage.open(path, 0)) {
                return opening.apply(parse(MAPPER.readTree(input), path, type));
            }
        } catch (JsonProcessingException | IllegalArgumentException e) {
            throw damaged(path);
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    private static <R> R parse(JsonNode tree, String path, Class<R> type) throws JsonProcessingException {
        int version = tree.path("formatVersion").asInt();
        if (version > Saved.VERSION) {
            throw new InputException(path + " has format version " + version + ", which needs a later latentpanel.");
        }
        if (version < 1) {
            throw damaged(path);
        }
        if (tree.has("slices") != type.equals(Saved.Sliced.class)) {
            throw new InputException(path
                    + (tree.has("slices")
                            ? " holds a result for each slice of --by. Open it as a SlicedModel; to predict, fit one"
                                    + " slice on its own."
                            : " was not fitted with --by. Open it as a PanelModel."));
        }
        Migration.apply(tree, version);
        return MAPPER.copy()
                .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
                .registerModule(new SimpleModule()
                        .addDeserializer(double.class, new Number())
                        .addDeserializer(double[].class, new NumberArray()))
                .treeToValue(tree, type);
    }

    private static InputException damaged(String path) {
        return new InputException(path + " is damaged, or is not a result of latentpanel. Copy it again, or refit.");
    }

    private static final class Number extends JsonDeserializer<Double> {
        @Override
        public Double deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return parser.getDoubleValue();
        }

        @Override
        public Double getNullValue(DeserializationContext context) {
            return Double.NaN;
        }
    }

    private static final class NumberArray extends JsonDeserializer<double[]> {
        @Override
        public double[] deserialize(JsonParser parser, DeserializationContext context) throws IOException {
            return Arrays.stream(context.readValue(parser, Double[].class))
                    .mapToDouble(value -> value == null ? Double.NaN : value)
                    .toArray();
        }
    }

    private static final class NullForNonFinite extends JsonGeneratorDelegate {
        NullForNonFinite(JsonGenerator generator) {
            super(generator, false);
        }

        @Override
        public void writeNumber(double value) throws IOException {
            if (Double.isFinite(value)) {
                super.writeNumber(value);
            } else {
                writeNull();
            }
        }

        @Override
        public void writeArray(double[] values, int offset, int length) throws IOException {
            writeStartArray();
            for (int i = offset; i < offset + length; i++) {
                writeNumber(values[i]);
            }
            writeEndArray();
        }
    }
}

package org.latentpanel.write;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.JsonGeneratorDelegate;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.OutputStream;
import org.latentpanel.result.FitResult;

/** result.json. JSON has no NaN or infinity, so a number that does not exist is null. */
public final class ResultJson {
    private static final ObjectMapper MAPPER =
            new ObjectMapper().setVisibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE);

    private ResultJson() {}

    public static void write(OutputStream output, FitResult result) throws IOException {
        try (JsonGenerator json =
                new NullForNonFinite(MAPPER.createGenerator(output).useDefaultPrettyPrinter())) {
            MAPPER.writeValue(json, result);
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

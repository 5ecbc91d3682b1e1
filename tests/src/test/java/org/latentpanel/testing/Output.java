package org.latentpanel.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/** The output folder of a fit that succeeded. */
public record Output(Path folder, Run run) {
    public static Output fit(String arguments) {
        Path folder = Scratch.path("result");
        return new Output(
                folder, Run.of("fit " + arguments + " --out " + folder).succeeded());
    }

    public Csv table(String name) {
        return Csv.read(folder.resolve(name + ".csv"));
    }

    /** @param arguments the data, and any flags */
    public Csv predict(String arguments) {
        Path file = Scratch.path("predicted.csv");
        Run.of("predict " + folder + " " + arguments + " --out " + file).succeeded();
        return Csv.read(file);
    }

    public double[] estimates() {
        return table("coefficients").numbers("estimate");
    }

    public double[] errors() {
        return table("coefficients").numbers("std_error");
    }

    public Map<String, String> groups() {
        return table("units").map("unit", "group");
    }

    public JsonNode json() {
        try {
            return new ObjectMapper().readTree(folder.resolve("result.json").toFile());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The same groups, and the same numbers to 1e-8. */
    public void assertAgreesWith(Output other) {
        assertThat(groups()).isEqualTo(other.groups());
        for (String column : List.of("estimate", "std_error", "classo_estimate")) {
            assertThat(table("coefficients").numbers(column))
                    .as(column)
                    .containsExactly(other.table("coefficients").numbers(column), within(1e-8));
        }
    }

    /** summary.txt, on one line. */
    public String summary() {
        return Scratch.read(folder.resolve("summary.txt")).replaceAll("\\s+", " ");
    }

    /** The verdict. */
    public String structure() {
        return json().get("structure").asText();
    }

    /** A row of the table of checks. */
    public Csv check(String name) {
        return table("checks").where("check", name);
    }

    public List<String> failedChecks() {
        return table("checks").where("failed", "true").texts("check");
    }

    /** The estimates, and then their standard errors. */
    public double[] estimatesAndErrors() {
        return DoubleStream.concat(Arrays.stream(estimates()), Arrays.stream(errors()))
                .toArray();
    }
}

package org.latentpanel.read;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.storage.Storage;

/** The live files of a Delta table, by replaying its commits as the Delta Transaction Log Protocol defines. */
final class DeltaLog {
    static final String FOLDER = "_delta_log";

    /** The reader features that change nothing here as long as no file or setting uses them. */
    private static final Set<String> HARMLESS =
            Set.of("timestampNtz", "deletionVectors", "columnMapping", "vacuumProtocolCheck");

    private final String table;
    private final Map<String, JsonNode> live = new TreeMap<>();
    private JsonNode protocol = MissingNode.getInstance();
    private JsonNode metadata = MissingNode.getInstance();

    private DeltaLog(String table) {
        this.table = table;
    }

    static List<Part> parts(Storage storage, String table) throws IOException {
        var log = new DeltaLog(table);
        List<Storage.Entry> commits = storage.list(table + "/" + FOLDER).stream()
                .filter(entry -> entry.name().matches("\\d{20}\\.json"))
                .toList();
        log.require(
                !commits.isEmpty()
                        && commits.get(commits.size() - 1).name().equals(Text.format("%020d.json", commits.size() - 1)),
                "whose early commits are only in a checkpoint");
        var mapper = new ObjectMapper();
        for (Storage.Entry commit : commits) {
            try (InputStream input = storage.open(commit.path(), 0)) {
                log.apply(mapper.readerFor(JsonNode.class)
                        .<JsonNode>readValues(input)
                        .readAll());
            }
        }
        return log.parts();
    }

    /** Within a commit the order of the actions means nothing. */
    private void apply(List<JsonNode> actions) {
        actions.forEach(action -> live.remove(action.at("/remove/path").asText()));
        for (JsonNode action : actions) {
            if (action.has("add")) {
                live.put(action.at("/add/path").asText(), action.path("add"));
            }
            protocol = action.has("protocol") ? action.path("protocol") : protocol;
            metadata = action.has("metaData") ? action.path("metaData") : metadata;
        }
    }

    private List<Part> parts() {
        require(protocol.path("minReaderVersion").asInt() <= 3, "of a later protocol");
        protocol.path("readerFeatures")
                .forEach(feature -> require(
                        HARMLESS.contains(feature.asText()), "with the feature " + Text.quote(feature.asText())));
        require(
                metadata.path("configuration")
                        .path("delta.columnMapping.mode")
                        .asText("none")
                        .equals("none"),
                "with mapped columns");
        return Lists.map(live.entrySet(), file -> {
            require(!file.getValue().hasNonNull("deletionVector"), "with deletion vectors");
            String name = Part.unescaped(file.getKey());
            require(!name.matches("/.*|[A-Za-z][A-Za-z0-9+.-]*:/.*|(.*/)?\\.\\./.*"), "with files outside its folder");
            Map<String, String> keys = new LinkedHashMap<>();
            JsonNode values = file.getValue().path("partitionValues");
            values.fieldNames()
                    .forEachRemaining(
                            key -> keys.put(key, Lines.trim(values.path(key).asText(""))));
            return new Part(
                    table + "/" + name, name, file.getValue().path("size").asLong(), 0, keys);
        });
    }

    private void require(boolean condition, String what) {
        if (!condition) {
            throw TableFormats.refusal(table, "a Delta table " + what, "delta");
        }
    }
}

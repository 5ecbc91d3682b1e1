package org.latentpanel.write;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Brings the tree of an older result.json to the current format. */
final class Migration {
    private Migration() {}

    static void apply(JsonNode tree, int version) {
        List<JsonNode> results = new ArrayList<>(List.of(tree));
        tree.path("slices").forEach(slice -> results.add(slice.path("result")));
        for (JsonNode node : results) {
            if (node instanceof ObjectNode result && result.has("coefficients")) {
                if (version < 2) {
                    fromFirst(result);
                }
                if (version < 3) {
                    fromSecond(result);
                }
            }
        }
    }

    /** Format 1 knew only the published procedure, whose estimate is the post-Lasso one unless a mixture followed. */
    private static void fromFirst(ObjectNode result) {
        result.putNull("structure");
        if (result.path("sample") instanceof ObjectNode sample) {
            sample.put("grossRows", 0).put("excludedRows", 0).put("steadyUnits", 0);
        }
        boolean refined = result.at("/state/grouping/mixture").isObject();
        each(result.path("coefficients"), row -> row.set("postLassoEstimate", refined ? null : row.get("estimate")));
        each(result.path("pooled"), row -> row.set("postLassoEstimate", row.get("estimate")));
        each(result.path("selection"), row -> row.put("spread", false));
    }

    /** Format 2 had no mean group estimates. */
    private static void fromSecond(ObjectNode result) {
        for (String table : List.of("coefficients", "pooled")) {
            each(result.path(table), row -> row.putNull("meanGroupEstimate").putNull("meanGroupStdError"));
        }
    }

    private static void each(JsonNode rows, Consumer<ObjectNode> change) {
        for (JsonNode row : rows) {
            if (row instanceof ObjectNode object) {
                change.accept(object);
            }
        }
    }
}

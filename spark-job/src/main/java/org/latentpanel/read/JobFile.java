package org.latentpanel.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.option.Option;
import org.latentpanel.option.Settings;
import org.latentpanel.storage.LocalStorage;
import org.latentpanel.storage.Storage;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Compose;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.NodeTuple;
import org.snakeyaml.engine.v2.nodes.ScalarNode;
import org.snakeyaml.engine.v2.nodes.SequenceNode;

/** Options in a YAML file. Values are taken as they are written, so that 007 and "no" stay text. */
public final class JobFile {
    public static final Option<String> CONFIG = Option.text(
            "config", "FILE", "A YAML job file whose keys are these options and 'data'. Flags override it.");

    private static final int MOST_BYTES = 1 << 18;

    private JobFile() {}

    /** @param remote where to look for a file that is not on local disk, as one that spark-submit --files shipped is */
    public static Settings read(String path, Supplier<Storage> remote, List<Option<?>> options) {
        try {
            Storage storage = new LocalStorage().find(path).isPresent() ? new LocalStorage() : remote.get();
            if (storage.find(path).isEmpty()) {
                throw new InputException("The job file " + path + " does not exist. Check --config.");
            }
            try (InputStream input = storage.open(path, 0)) {
                return parse(input.readNBytes(MOST_BYTES), path, options);
            }
        } catch (IOException e) {
            throw Storage.failure("read", path, e);
        }
    }

    public static Settings parse(byte[] job, String path, List<Option<?>> options) {
        List<String> keys = options.stream()
                .filter(option -> !option.equals(CONFIG))
                .map(Option::name)
                .toList();
        Map<String, String> given = new LinkedHashMap<>();
        for (NodeTuple entry : compose(job, path).getValue()) {
            String where = path
                    + entry.getKeyNode()
                            .getStartMark()
                            .map(mark -> ", line " + (mark.getLine() + 1))
                            .orElse("");
            String key = scalar(entry.getKeyNode(), where);
            if (!keys.contains(key)) {
                throw new InputException(where + ": " + Text.quote(key) + " is not an option."
                        + Text.suggestion(key, keys) + " See 'latentpanel fit --help'.");
            }
            String value = entry.getValueNode() instanceof SequenceNode list
                    ? list.getValue().stream().map(item -> scalar(item, where)).collect(Collectors.joining(","))
                    : scalar(entry.getValueNode(), where);
            if (value.isEmpty() || given.put(key, value) != null) {
                throw new InputException(where + ": " + Text.quote(key) + " is empty or repeated. Give it one value.");
            }
        }
        return Settings.of(given);
    }

    private static String scalar(Node node, String where) {
        if (node instanceof ScalarNode text) {
            return text.getValue();
        }
        throw new InputException(where + ": the value is nested. Write one value, or a list of them.");
    }

    private static MappingNode compose(byte[] job, String path) {
        try {
            Optional<Node> root = job.length < MOST_BYTES
                    ? new Compose(LoadSettings.builder().build()).composeInputStream(new ByteArrayInputStream(job))
                    : Optional.empty();
            return root.filter(MappingNode.class::isInstance)
                    .map(MappingNode.class::cast)
                    .orElseThrow(() -> notYaml(path));
        } catch (MarkedYamlEngineException e) {
            throw notYaml(path
                    + e.getProblemMark()
                            .map(mark -> ", line " + (mark.getLine() + 1) + ",")
                            .orElse(""));
        } catch (YamlEngineException | StackOverflowError e) {
            throw notYaml(path);
        }
    }

    private static InputException notYaml(String where) {
        return new InputException(
                where + " is not a job in YAML. Write lines such as 'unit: country', and put quotes around a value with"
                        + " special characters.");
    }
}

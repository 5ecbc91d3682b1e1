package org.latentpanel.report;

import java.util.Map;
import java.util.stream.Collectors;

/** Commands that a POSIX shell reads back as they were meant. */
public final class Shell {
    private Shell() {}

    public static String quote(String word) {
        return word.matches("[\\w.,/:=+@%-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }

    /** Each option as a flag, with a space before it. A switch that is off is left out. */
    public static String flags(Map<String, String> options) {
        return options.entrySet().stream()
                .filter(option -> !option.getValue().equals("false"))
                .map(option -> " --" + option.getKey()
                        + (option.getValue().equals("true")
                                ? ""
                                : (option.getValue().startsWith("-") ? "=" : " ") + quote(option.getValue())))
                .collect(Collectors.joining());
    }
}

package org.latentpanel.results.description;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latentpanel.Lists;
import org.latentpanel.Warning;
import org.latentpanel.results.Table;
import org.latentpanel.results.UnitTable;

/**
 * What is said of a fit beside its coefficients. Each method returns a longer description.
 *
 * @param facts by heading; a later one replaces an earlier one in its place
 */
public record Description(
        Map<String, String> facts, List<Warning> warnings, List<Table> tables, List<UnitTable> unitTables) {
    public static final Description NONE = new Description(Map.of(), List.of(), List.of(), List.of());

    public Description and(Description more) {
        Map<String, String> all = new LinkedHashMap<>(facts);
        all.putAll(more.facts);
        return new Description(
                all,
                Lists.concat(warnings, more.warnings),
                Lists.concat(tables, more.tables),
                Lists.concat(unitTables, more.unitTables));
    }

    public Description fact(String heading, String text) {
        return and(new Description(Map.of(heading, text), List.of(), List.of(), List.of()));
    }

    public Description warn(List<Warning> more) {
        return new Description(facts, Lists.concat(warnings, more), tables, unitTables);
    }

    public Description warnIf(boolean holds, String warning) {
        return warnIf(holds, Warning.Cause.MODEL, warning);
    }

    public Description warnIf(boolean holds, Warning.Cause cause, String warning) {
        return holds ? warn(Warning.of(cause, List.of(warning))) : this;
    }

    public Description with(Table table) {
        return new Description(facts, warnings, Lists.concat(tables, List.of(table)), unitTables);
    }

    public Description with(UnitTable table) {
        return new Description(facts, warnings, tables, Lists.concat(unitTables, List.of(table)));
    }
}

package org.latentpanel.data.source;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.exec.Fn;
import org.latentpanel.exec.Units;
import org.latentpanel.option.Option;

/**
 * A table with a row for each unit, period and variable, as the OECD's are, seen as one with a column for each
 * variable.
 */
public final class LongSource implements Source {
    public static final Option<String> VALUE = Option.text(
            "value", "COLUMN", "With --series and without --wide, the column of values. Default: OBS_VALUE or Value.");

    private final Source table;
    private final List<String> keys;
    private final Pivot.Survey survey;

    public LongSource(Source table, String unit, String time, String series, Optional<String> value) {
        this.table = table;
        Columns columns = table.columns();
        String values = value.map(name -> columns.resolve(name, VALUE.flag()))
                .or(() -> Stream.of("OBS_VALUE", "Value")
                        .flatMap(name -> columns.find(name).stream())
                        .findFirst())
                .orElseThrow(() -> new InputException(columns.table()
                        + " has no column OBS_VALUE or Value. Name the column of values with"
                        + " --value, or pass --wide if each period has a column."));
        keys = List.of(
                columns.resolve(unit, "--unit"),
                columns.resolve(time, "--time"),
                columns.resolve(series, "--series"),
                values);
        survey = Pivot.survey(table, keys.get(0), keys.subList(2, 3));
    }

    @Override
    public Columns columns() {
        return Pivot.columns(table, keys.subList(0, 2), survey, name -> !name.equals(keys.get(3)));
    }

    @Override
    public int partitions() {
        return table.partitions();
    }

    @Override
    public <R> Units<R> scan(List<String> names, Fn<Cursor, Iterator<R>> reader) {
        List<String> asked = List.copyOf(names.subList(2, names.size()));
        List<String> described = asked.stream()
                .filter(name -> !survey.variables().contains(name))
                .toList();
        int[] places = asked.stream()
                .mapToInt(name -> described.contains(name) ? keys.size() + described.indexOf(name) : -1)
                .toArray();
        Units<Pivot.Strip> strips = Pivot.strips(table, Lists.concat(keys, described), cursor -> {
            List<Pivot.Strip> found = new ArrayList<>();
            for (int j = 0; j < places.length; j++) {
                if (places[j] < 0 && asked.get(j).equals(cursor.text(2))) {
                    found.add(new Pivot.Strip(
                            Text.composed(cursor.text(0)),
                            j,
                            List.of(cursor.period(1)),
                            new double[] {cursor.number(3)},
                            Pivot.attributes(cursor, places)));
                }
            }
            return found;
        });
        return Pivot.rows(table, strips, names, survey, reader);
    }
}

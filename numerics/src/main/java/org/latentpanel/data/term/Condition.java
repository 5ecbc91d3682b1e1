package org.latentpanel.data.term;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.latentpanel.data.Series;
import org.latentpanel.data.Tags;
import org.latentpanel.data.calendar.Calendar;
import org.latentpanel.data.source.RowFilter;

/** The rows that --where keeps: those in which its term is neither 0 nor missing. */
public record Condition(Term term) implements Serializable {
    private static final Calendar ONE_PERIOD = Calendar.counting(1);

    public IntPredicate rows(Term.Frame frame) {
        double[] values = term.evaluate(frame);
        return row -> Operator.isTrue(values[row]);
    }

    /** The conditions joined by {@code &} that a row decides from these of its own cells. */
    private List<Term> localParts(Predicate<String> available) {
        return conjuncts(term)
                .filter(part -> part.isLocal() && part.columns().allMatch(available))
                .toList();
    }

    /** Those of these columns from which a row can tell that it is left out. */
    public List<String> localColumns(Predicate<String> available) {
        return localParts(available).stream().flatMap(Term::columns).distinct().toList();
    }

    private static Stream<Term> conjuncts(Term term) {
        return term instanceof Operation both && both.operator() == Operator.AND
                ? both.parts().stream().flatMap(Condition::conjuncts)
                : Stream.of(term);
    }

    /** Whether a row with these cells is sure to be left out, whatever its neighbours hold. */
    public RowFilter filter(List<String> columns) {
        List<Term> parts = localParts(columns::contains);
        return parts.isEmpty()
                ? RowFilter.NONE
                : cells -> {
                    double[][] values = new double[cells.length][];
                    Arrays.setAll(values, j -> new double[] {cells[j]});
                    var frame = new Term.Frame(new Series("", new int[1], values, Tags.NONE), columns, ONE_PERIOD);
                    return parts.stream()
                            .anyMatch(part -> part.evaluate(frame, row -> false)[0] == 0
                                    && part.columns().noneMatch(name -> frame.column(name)[0] == RowFilter.UNREADABLE));
                };
    }
}

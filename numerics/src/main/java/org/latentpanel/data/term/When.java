package org.latentpanel.data.term;

import java.util.Arrays;
import java.util.function.IntPredicate;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.data.calendar.Calendar;

/** A comparison of the time column with a period in quotes, such as {@code date>="2005-01-01"}. */
record When(String column, Operator operator, String period) implements Term {
    @Override
    public double[] evaluate(Frame frame, IntPredicate used) {
        Calendar calendar = frame.calendar();
        long key = calendar.keyOf(period)
                .orElseThrow(() -> new InputException(Text.format(
                        "%s compares the periods with %s. Write it like them, as %s.",
                        this, Text.quote(period), Text.quote(calendar.label(calendar.positions()[0])))));
        return Arrays.stream(frame.series().periods())
                .mapToDouble(position -> operator.apply(Long.compare(calendar.key(position), key), 0))
                .toArray();
    }

    @Override
    public boolean isLocal() {
        return false;
    }

    @Override
    public int precedence() {
        return operator.precedence();
    }

    @Override
    public String toString() {
        return column + operator.symbol() + '"' + period + '"';
    }
}

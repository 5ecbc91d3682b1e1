package org.latentpanel.results.description;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Columns;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.statistics.inference.GroupEstimate;

/**
 * A value that --test proposes for a coefficient, or for an expression in coefficients such as the long-run effect
 * {@code x/(1-lag(y))}. An expression g(b) has the variance {@code ∇g' V ∇g}, by the delta method.
 *
 * @param index of the coefficient; negative for an expression
 */
public record Hypothesis(String name, int index, Function<Matrix, Dual> function, double value) {
    private static final Pattern ONE =
            Pattern.compile("\\G(.+?)=\\s*([-+]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][-+]?\\d{1,2})?)\\s*(?:,|$)");
    private static final Pattern NUMBER = Pattern.compile("\\d+\\.?\\d*|\\.\\d+");
    private static final int LONGEST = 500;

    /** A value and its gradient in the coefficients. */
    public record Dual(double value, Matrix gradient) {
        private Dual with(char operator, Dual other) {
            return switch (operator) {
                case '+' -> new Dual(value + other.value, gradient.plus(other.gradient));
                case '-' -> new Dual(value - other.value, gradient.minus(other.gradient));
                case '*' ->
                    new Dual(value * other.value, gradient.times(other.value).plus(value, other.gradient));
                default ->
                    new Dual(
                            value / other.value,
                            gradient.plus(-value / other.value, other.gradient).times(1 / other.value));
            };
        }
    }

    public static List<Hypothesis> parse(Optional<String> text, List<String> terms) {
        return text.map(given -> parse(given, terms)).orElse(List.of());
    }

    private static List<Hypothesis> parse(String text, List<String> terms) {
        List<Hypothesis> hypotheses = new ArrayList<>();
        List<String> folded = Lists.map(terms, Columns::fold);
        Matcher matcher = ONE.matcher(text);
        int end = 0;
        while (matcher.find()) {
            String term = matcher.group(1).strip();
            int index = terms.contains(term) ? terms.indexOf(term) : folded.indexOf(Columns.fold(term));
            double value = Double.parseDouble(matcher.group(2));
            hypotheses.add(
                    index >= 0
                            ? new Hypothesis(terms.get(index), index, coefficient(index), value)
                            : new Hypothesis(term, -1, new Reader(term, terms).whole(), value));
            end = matcher.end();
        }
        if (hypotheses.isEmpty() || end < text.length()) {
            throw new InputException(
                    "Cannot read --test " + Text.quote(text) + ". Write it like " + terms.get(0) + "=1.");
        }
        return hypotheses;
    }

    private static Function<Matrix, Dual> coefficient(int index) {
        return all -> new Dual(all.get(index), Matrix.of(all.rows(), 1, (j, unused) -> j == index ? 1 : 0));
    }

    /** The group's estimate of what is tested, as its one coefficient. Coefficients that it leaves out may be NaN. */
    GroupEstimate estimate(GroupEstimate group) {
        Dual at = function.apply(group.coefficients());
        Matrix gradient = at.gradient;
        Matrix used = Matrix.of(
                gradient.rows(),
                gradient.rows(),
                (a, b) -> gradient.get(a) * gradient.get(b) == 0
                        ? 0
                        : group.covariance().get(a, b));
        return group.with(Matrix.vector(at.value), Matrix.vector(used.quadratic(gradient)), group.freedom());
    }

    /** Reads sums, products and ratios of coefficients and numbers. */
    private static final class Reader {
        private final String typed;
        private final List<String> terms;
        private final String text;
        private int at;

        Reader(String typed, List<String> terms) {
            this.typed = typed;
            this.terms = terms;
            text = Columns.fold(typed);
        }

        Function<Matrix, Dual> whole() {
            if (text.length() > LONGEST) {
                throw unknown();
            }
            Function<Matrix, Dual> all = chain("+-");
            if (at < text.length()) {
                throw unknown();
            }
            return all;
        }

        private Function<Matrix, Dual> chain(String operators) {
            Supplier<Function<Matrix, Dual>> part = () -> operators.equals("+-") ? chain("*/") : operand();
            Function<Matrix, Dual> result = part.get();
            while (at < text.length() && operators.indexOf(text.charAt(at)) >= 0) {
                char operator = text.charAt(at++);
                Function<Matrix, Dual> left = result;
                Function<Matrix, Dual> right = part.get();
                result = all -> left.apply(all).with(operator, right.apply(all));
            }
            return result;
        }

        private Function<Matrix, Dual> operand() {
            Optional<String> term = terms.stream()
                    .filter(name -> !NUMBER.matcher(name).matches() && text.startsWith(Columns.fold(name), at))
                    .max(Comparator.comparingInt(String::length));
            if (term.isPresent()) {
                at += Columns.fold(term.get()).length();
                return coefficient(terms.indexOf(term.get()));
            }
            Matcher number = NUMBER.matcher(text).region(at, text.length());
            if (number.lookingAt()) {
                at = number.end();
                double value = Double.parseDouble(number.group());
                return all -> new Dual(value, Matrix.zeros(all.rows(), 1));
            }
            if (text.startsWith("-", at)) {
                at++;
                return operand().andThen(inner -> new Dual(-inner.value, inner.gradient.times(-1)));
            }
            expect("(");
            Function<Matrix, Dual> inner = chain("+-");
            expect(")");
            return inner;
        }

        private void expect(String symbol) {
            if (!text.startsWith(symbol, at++)) {
                throw unknown();
            }
        }

        private InputException unknown() {
            return new InputException(Text.format(
                    "--test names %s, which has no coefficient, and is no sum or ratio of coefficients. The"
                            + " terms are: %s.",
                    Text.quote(typed), String.join(", ", terms)));
        }
    }
}

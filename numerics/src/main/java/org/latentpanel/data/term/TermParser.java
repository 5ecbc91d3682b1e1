package org.latentpanel.data.term;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Lists;
import org.latentpanel.Text;
import org.latentpanel.data.source.Codes;
import org.latentpanel.data.source.Columns;

/**
 * Reads a list of terms, by the precedence of the {@link Operator}s. A factor or a range of lags stands for several
 * terms, so each step gives a list.
 *
 * <p>A column's exact name is taken whole even if it holds brackets, commas or operators. What R, Stata and Python
 * would read differently is refused.
 */
public final class TermParser {
    public static final int MOST_TERMS = 200;

    /** The names, numbers, brackets and signs in one term, which also bounds its depth. */
    private static final int MOST_PARTS = 100;

    private static final Pattern NUMBER =
            Pattern.compile("(?:\\d{1,15}(?:\\.\\d{0,20})?|\\.\\d{1,20})(?:[eE][-+]?\\d{1,2})?(?![\\w.])");
    private static final Pattern QUOTED = Pattern.compile("\"([^\"]*+)\"|'([^']*+)'");
    private static final Pattern BACKTICKS = Pattern.compile("`([^`]*+)`");
    private static final Pattern ORDER = Pattern.compile("[1-9]\\d{0,5}(?![\\w.])");
    private static final Pattern STATA = Pattern.compile("(?i)((?:[lfd]\\d{0,2}){1,3}|[ic])\\.(?!\\d)");
    private static final Pattern STATA_STEP = Pattern.compile("([lfd])(\\d*)");
    private static final Pattern STATA_RANGE = Pattern.compile("[lL]\\((\\d{1,2})/(\\d{1,2})\\)\\.");
    private static final Pattern DOUBLED = Pattern.compile("##|\\*\\*");

    private final Scanner text;
    private final String flag;
    private final Columns columns;

    /** The terms that were marked with Stata's c. */
    private final List<Term> continuous = new ArrayList<>();

    private int parts;

    private TermParser(String text, String flag, Columns columns) {
        this.text = new Scanner(text, flag);
        this.flag = flag;
        this.columns = columns;
    }

    /** A list, in which a sum needs brackets. */
    public static List<Term> parse(String text, String flag, Columns columns) {
        List<Term> terms = parseWithBases(text, flag, columns);
        return terms.stream().filter(term -> isNeeded(term, terms)).toList();
    }

    /** The same with all of a factor's levels. */
    public static List<Term> parseWithBases(String text, String flag, Columns columns) {
        return new TermParser(text, flag, columns).list(true);
    }

    /** The text of an option that takes one term, where a sum can only mean that. */
    public static Term parseOne(String text, String flag, Columns columns) {
        List<Term> all = new TermParser(text, flag, columns).list(false);
        List<Term> terms = all.stream().filter(term -> isNeeded(term, all)).toList();
        if (terms.size() > 1 || terms.get(0).all().anyMatch(part -> part instanceof Level level && level.isUnknown())) {
            throw new InputException(flag + " takes one term, and " + Text.quote(text)
                    + " stands for several. Use one at a time, or join conditions with &.");
        }
        return terms.get(0);
    }

    private List<Term> list(boolean ofSeveral) {
        List<Term> terms = new ArrayList<>();
        do {
            parts = 0;
            terms.addAll(operation(1, ofSeveral, text.place()));
        } while (text.accept(","));
        if (!text.atEnd()) {
            throw text.error("a comma or the end");
        }
        return bounded(terms);
    }

    /** A factor's base level is left out, but not from its product with a term that the list lacks. */
    private static boolean isNeeded(Term term, List<Term> all) {
        Predicate<Term> base = part -> part instanceof Level level && level.base();
        List<Term> others = factors(term).filter(base.negate()).toList();
        return term.all().noneMatch(base)
                || (!others.isEmpty()
                        && others.size() + 1 == factors(term).count()
                        && others.stream().flatMap(Term::all).noneMatch(Level.class::isInstance)
                        && all.stream()
                                .map(other -> factors(other).toList())
                                .noneMatch(own -> own.size() == others.size()
                                        && own.containsAll(others)
                                        && others.containsAll(own)));
    }

    private static Stream<Term> factors(Term term) {
        return term instanceof Operation both && (both.operator() == Operator.TIMES || both.operator() == Operator.WITH)
                ? both.parts().stream().flatMap(TermParser::factors)
                : Stream.of(term);
    }

    private List<Term> bounded(List<Term> terms) {
        if (terms.size() > MOST_TERMS + 1) {
            throw new InputException(flag + " can hold at most " + MOST_TERMS + " terms. Use fewer.");
        }
        return terms;
    }

    /** @param bare whether a sum here could be taken for a list, in an item that began at {@code start} */
    private List<Term> operation(int least, boolean bare, int start) {
        List<Term> left = signed();
        Optional<Operator> last = Optional.empty();
        for (Optional<Operator> next = operator(least); next.isPresent(); last = next, next = operator(least)) {
            Operator operator = next.get();
            last.ifPresent(before -> requireOneReading(before, operator));
            Optional<Matcher> quoted = operator.isComparison() ? text.accept(QUOTED) : Optional.empty();
            if (quoted.isPresent()) {
                left = List.of(comparison(
                        left.get(0),
                        operator,
                        Objects.requireNonNullElse(
                                quoted.get().group(1), quoted.get().group(2))));
                continue;
            }
            boolean hash = text.follows("#");
            List<Term> right = operation(operator.precedence() + 1, false, start);
            if (hash && !(isMarked(left.get(0)) && isMarked(right.get(0)))) {
                throw unclear(
                        "a#b looks like a product, but Stata takes both for categories",
                        "c.a#c.b for the product, or i.a#c.b for a slope in each category");
            }
            if (operator == Operator.WITH
                    && Stream.of(left.get(0), right.get(0))
                            .anyMatch(side -> side instanceof Term.Constant || flag.equals("--where"))) {
                throw unclear(
                        "a:b could be a range or a product",
                        "year>=2008 & year<=2009 for a range, or a*b for a product");
            }
            List<Term> before = left;
            left = bounded(before.stream()
                    .<Term>flatMap(one -> right.stream().map(other -> new Operation(one, operator, other)))
                    .limit(MOST_TERMS + 2)
                    .toList());
            if (bare && operator.precedence() == Operator.PLUS.precedence() && text.endsItem()) {
                throw ambiguous(text.since(start), operator);
            }
        }
        return left;
    }

    private boolean isMarked(Term term) {
        return continuous.contains(term)
                || factors(term).allMatch(part -> part instanceof Level || continuous.contains(part));
    }

    private void requireOneReading(Operator first, Operator second) {
        if (first.isComparison() && second.isComparison()) {
            throw unclear(
                    "a<b<c is a range in Python, and compares a 0 or 1 with c in Stata",
                    "a<b & b<c for a range, or (a<b)<c");
        }
        if (first == Operator.POWER && second == Operator.POWER) {
            throw unclear("R and Stata take the powers of a^b^c in opposite orders", "a^(b^c) or (a^b)^c");
        }
        if (first == Operator.OVER && second == Operator.WITH) {
            throw unclear("a/b:c could divide by b or by b:c", "(a/b):c or a/(b:c)");
        }
    }

    private InputException unclear(String problem, String advice) {
        return new InputException(Text.format(
                "%s %s has two readings: %s. Write it like %s.", flag, Text.quote(text.whole()), problem, advice));
    }

    private InputException ambiguous(String item, Operator last) {
        return new InputException(
                last == Operator.PLUS
                        ? Text.format(
                                "%s %s could be separate regressors or their sum. Write %s for the first, or"
                                        + " (%s) for the second.",
                                flag, Text.quote(item), item.replaceAll("\\s*\\+\\s*(?![^(]*\\))", ","), item)
                        : Text.format(
                                "%s %s could leave a regressor out or subtract it. Write (%s) for the difference.",
                                flag, Text.quote(item), item));
    }

    private Optional<Operator> operator(int least) {
        if (text.accept(DOUBLED).isPresent()) {
            throw text.error("one operator; write x^2 for a power, and x,z,x:z for a full interaction");
        }
        return Arrays.stream(Operator.values())
                .filter(operator -> operator.precedence() >= least
                        && operator.spellings().stream().anyMatch(text::accept))
                .findFirst();
    }

    private Term comparison(Term left, Operator operator, String value) {
        if (value.isBlank()
                && left instanceof Term.Column column
                && (operator == Operator.EQUAL || operator == Operator.UNEQUAL)) {
            var empty = new Absent(column.name(), true);
            return operator == Operator.EQUAL ? empty : new Call(Call.Name.NOT, empty);
        }
        if (left instanceof Term.Column column && column.name().equals(columns.time())) {
            return new When(column.name(), operator, value);
        }
        if (!(left instanceof Term.Column column) || (operator != Operator.EQUAL && operator != Operator.UNEQUAL)) {
            throw new InputException(Text.format(
                    "%s compares %s with the text %s. Only a column can be, with == or !=; write a number"
                            + " without quotes.",
                    flag, left, Text.quote(value)));
        }
        var level = new Level(column.name(), value, List.of(), false);
        return operator == Operator.EQUAL ? level : new Call(Call.Name.NOT, level);
    }

    private List<Term> signed() {
        parts++;
        requireFewParts();
        Optional<String> column = text.acceptColumn(columns, parts == 1);
        if (column.isPresent()) {
            return List.of(new Term.Column(column.get()));
        }
        if (text.accept("-")) {
            return Lists.map(
                    operation(Operator.POWER.precedence(), false, 0),
                    term -> term instanceof Term.Constant number
                            ? new Term.Constant(-number.value())
                            : new Call(Call.Name.NEGATIVE, term));
        }
        if (text.accept("!")) {
            List<Term> negated = signed();
            if (operator(Operator.EQUAL.precedence()).isPresent()) {
                throw unclear(
                        "in !a==b, R negates the whole comparison or sum, and Stata only a", "!(a==b) or (!a)==b");
            }
            return Lists.map(negated, term -> new Call(Call.Name.NOT, term));
        }
        return text.accept(NUMBER)
                .map(number -> List.<Term>of(new Term.Constant(Double.parseDouble(number.group()))))
                .or(() -> text.accept(BACKTICKS)
                        .map(name -> List.of(
                                new Term.Column(columns.resolve(name.group(1).strip(), flag)))))
                .or(() -> text.accept(STATA_RANGE)
                        .map(range ->
                                lags(Integer.parseInt(range.group(1)), Integer.parseInt(range.group(2)), signed())))
                .or(() -> text.accept(STATA)
                        .map(prefix -> prefixed(prefix.group(1).toLowerCase(Locale.ROOT), signed())))
                .orElseGet(this::bracketed);
    }

    private List<Term> bracketed() {
        String word = text.word();
        if (!text.accept("(")) {
            if (word.isEmpty()) {
                throw text.error("a column");
            }
            return List.of(new Term.Column(columns.resolve(word, flag)));
        }
        List<Term> terms = call(word.toLowerCase(Locale.ROOT), operation(1, false, 0));
        text.expect(")");
        return terms;
    }

    private List<Term> call(String function, List<Term> of) {
        return switch (function) {
            case "", "i" -> of;
            case "missing" ->
                Lists.map(
                        of,
                        term -> term instanceof Term.Column column
                                ? new Absent(column.name(), false)
                                : new Call(Call.Name.MISSING, term));
            case "log", "exp", "sqrt", "abs", "asinh" ->
                Lists.map(of, term -> new Call(Call.Name.valueOf(function.toUpperCase(Locale.ROOT)), term));
            case "ln" -> call("log", of);
            case "diff" -> Lists.map(of, Term.Diff::new);
            case "lag", "lead" -> {
                int order = text.accept(",")
                        ? Integer.parseInt(text.accept(ORDER)
                                .orElseThrow(() -> text.error("a lag of 1 or more"))
                                .group())
                        : 1;
                yield Lists.map(of, term -> new Term.Lag(term, function.equals("lag") ? order : -order));
            }
            case "factor" -> levels(of.get(0));
            default ->
                throw new InputException(Text.format(
                        "%s uses %s, which is not a function. There are log, exp, sqrt, abs, asinh, diff, lag,"
                                + " lead, missing and factor; put a column name with brackets in `backticks`.",
                        flag, Text.quote(function)));
        };
    }

    private List<Term> lags(int first, int last, List<Term> of) {
        if (last < first) {
            throw text.error("a rising range of lags");
        }
        return bounded(IntStream.rangeClosed(first, last)
                .boxed()
                .flatMap(lag -> of.stream().map(term -> lag == 0 ? term : new Term.Lag(term, lag)))
                .toList());
    }

    /** Stata's L., F. and D., with an order or joined as in L2D., and its i. and c. */
    private List<Term> prefixed(String prefix, List<Term> of) {
        List<Term> terms = prefix.equals("i") ? levels(of.get(0)) : of;
        continuous.addAll(prefix.equals("c") ? of : List.of());
        List<MatchResult> steps =
                new ArrayList<>(STATA_STEP.matcher(prefix).results().toList());
        Collections.reverse(steps);
        for (MatchResult step : steps) {
            int order = step.group(2).isEmpty() ? 1 : Integer.parseInt(step.group(2));
            if (step.group(1).equals("d")) {
                parts += order;
                for (int round = 0; round < order && parts <= MOST_PARTS; round++) {
                    terms = Lists.map(terms, Term.Diff::new);
                }
            } else if (order > 0) {
                terms = Lists.map(
                        terms, term -> new Term.Lag(term, step.group(1).equals("l") ? order : -order));
            }
        }
        requireFewParts();
        return terms;
    }

    private List<Term> levels(Term of) {
        if (!(of instanceof Term.Column column)) {
            throw new InputException(flag + " has a factor of " + of + ", and only a column can be one.");
        }
        return levels(column.name(), flag, columns);
    }

    /** A dummy for each value of a column. */
    public static List<Term> levels(String column, String flag, Columns columns) {
        List<String> levels = columns.levels().get(column);
        if (levels == null) {
            return List.of(Level.unknown(column));
        }
        if (levels.size() < 2) {
            throw new InputException(Text.format(
                    "%s has a factor of %s, which takes under two values in the sample. Remove it.",
                    flag, Text.quote(column)));
        }
        List<Double> known = levels.stream().map(Codes::of).sorted().toList();
        return Lists.of(levels.size(), level -> new Level(column, levels.get(level), known, level == 0));
    }

    private void requireFewParts() {
        if (parts > MOST_PARTS) {
            throw new InputException(
                    flag + " has a term of over " + MOST_PARTS + " parts. Compute it as a column first.");
        }
    }
}

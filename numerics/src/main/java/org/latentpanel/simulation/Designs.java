package org.latentpanel.simulation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latentpanel.InputException;
import org.latentpanel.Text;
import org.latentpanel.option.Option;

/** The designs on offer. */
public final class Designs {
    public static final List<Design> ALL = Stream.<Stream<Design>>of(
                    IntStream.of(1, 3).mapToObj(LinearDesign::new),
                    IntStream.rangeClosed(1, 5).mapToObj(CointegratedDesign::new),
                    IntStream.rangeClosed(1, 4).mapToObj(CommonTrendsDesign::new),
                    IntStream.rangeClosed(1, 3).mapToObj(EcmDesign::new),
                    Stream.of(new QuotesDesign(), new TraitDesign()),
                    Stream.of(ArdlDesign.values()),
                    IntStream.of(2, 3).mapToObj(GmmDesign::new),
                    IntStream.rangeClosed(1, 3).mapToObj(TimeVaryingDesign::new),
                    IntStream.rangeClosed(1, 6).mapToObj(InteractiveDesign::new),
                    Stream.of(DiscreteDesign.values()),
                    Stream.of(new PathDesign(false), new PathDesign(true)),
                    Stream.of(RoughDesign.values()),
                    Stream.of(TrendDesign.values()),
                    Stream.of(VerdictDesign.values()))
            .flatMap(designs -> designs)
            .toList();

    private static final List<String> NAMES =
            ALL.stream().map(design -> design.outline().name()).toList();

    public static final Option<Design> DESIGN =
            new Option<>("design", "DESIGN", "", "A design:  " + String.join(", ", NAMES) + ".", Designs::named);

    private Designs() {}

    public static Design named(String name) {
        if (!NAMES.contains(name)) {
            throw new InputException(
                    Text.quote(name) + " is not a design. Choose from " + String.join(", ", NAMES) + ".");
        }
        return ALL.get(NAMES.indexOf(name));
    }
}

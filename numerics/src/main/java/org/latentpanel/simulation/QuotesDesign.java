package org.latentpanel.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.latentpanel.linalg.Matrix;
import org.latentpanel.linalg.Vectors;

/**
 * Bid and ask quotes around a known efficient price, in basis points from the start, over days of 390 minutes. With
 * β = (1, b) and weights w = (-b, 1)/(1 - b), the quotes are {@code w m / w'w + β s}: m is the efficient price, a
 * random
 * walk that equals w'(bid, ask), and the pricing error s is AR(1) around a negative mean, the half-spread.
 */
record QuotesDesign() implements Design {
    private static final int MINUTES = 390;

    @Override
    public Outline outline() {
        List<String> columns = List.of("bid", "ask", "efficient", "day");
        String options = "model=ecm variables=bid,ask effects=unit";
        return new Outline("ecm-quotes", columns, options, 0.5, 0.3, 0.2);
    }

    @Override
    public boolean isWhole(String column) {
        return column.equals("day");
    }

    @Override
    public double[] coefficients(int group) {
        return new double[] {new double[] {-1, -1.2, -0.8}[group]};
    }

    @Override
    public Generator generator(Experiment experiment) {
        int periods = experiment.periods();
        double[] days =
                IntStream.range(0, periods).mapToDouble(t -> 1 + t / MINUTES).toArray();
        return (group, draws) -> {
            double b = coefficients(group)[0];
            double[] efficient = Draws.cumulated(Vectors.scaled(draws.normals(periods), draws.uniform(2, 5)));
            double[] error = experiment.disturb(draws.normals(periods), draws);
            double persistence = draws.uniform(0.3, 0.7);
            for (int t = 1; t < periods; t++) {
                error[t] += persistence * error[t - 1];
            }
            double loading = (1 - b) / (1 + b * b);
            double[][] quotes = Vectors.mix(
                    new Matrix(2, 2, new double[] {-b * loading, 1, loading, b}),
                    new double[][] {efficient, Draws.shifted(error, -draws.uniform(5, 15))});
            return new double[][] {quotes[0], quotes[1], efficient, days};
        };
    }
}

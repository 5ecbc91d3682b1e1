package org.latentpanel.linalg;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The assignment problem, by the Hungarian method. */
public final class Matching {
    private Matching() {}

    /** For each row, its own column, such that the sum of the chosen cells is greatest; -1 where columns run out. */
    public static int[] best(Matrix gains) {
        int size = Math.max(gains.rows(), gains.columns());
        Matrix costs = Matrix.of(size, size, (i, j) -> i < gains.rows() && j < gains.columns() ? -gains.get(i, j) : 0);
        // Column `size` is a dummy from which each row's augmenting path starts.
        int[] owner = new int[size + 1];
        Arrays.fill(owner, -1);
        double[] rowPrice = new double[size];
        double[] columnPrice = new double[size + 1];
        for (int row = 0; row < size; row++) {
            owner[size] = row;
            augment(costs, owner, rowPrice, columnPrice);
        }
        int[] match = new int[gains.rows()];
        Arrays.fill(match, -1);
        IntStream.range(0, gains.columns())
                .filter(column -> owner[column] < match.length)
                .forEach(column -> match[owner[column]] = column);
        return match;
    }

    private static void augment(Matrix costs, int[] owner, double[] rowPrice, double[] columnPrice) {
        int size = costs.rows();
        double[] slack = new double[size];
        Arrays.fill(slack, Double.POSITIVE_INFINITY);
        int[] before = new int[size];
        boolean[] visited = new boolean[size + 1];
        int column = size;
        while (owner[column] >= 0) {
            visited[column] = true;
            int next = -1;
            for (int j = 0; j < size; j++) {
                double reduced = costs.get(owner[column], j) - rowPrice[owner[column]] - columnPrice[j];
                if (!visited[j] && reduced < slack[j]) {
                    slack[j] = reduced;
                    before[j] = column;
                }
                next = !visited[j] && (next < 0 || slack[j] < slack[next]) ? j : next;
            }
            double step = slack[next];
            for (int j = 0; j <= size; j++) {
                if (visited[j]) {
                    rowPrice[owner[j]] += step;
                    columnPrice[j] -= step;
                } else {
                    slack[j] -= step;
                }
            }
            column = next;
        }
        for (; column != size; column = before[column]) {
            owner[column] = owner[before[column]];
        }
    }
}

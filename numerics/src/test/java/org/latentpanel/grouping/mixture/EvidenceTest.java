package org.latentpanel.grouping.mixture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.latentpanel.Lists;
import org.latentpanel.exec.LocalEngine;
import org.latentpanel.exec.Packed;
import org.latentpanel.linalg.Matrix;

class EvidenceTest {
    private static Evidence unit(Random random, List<Evidence> corrections) {
        double[] root = {random.nextDouble(), random.nextDouble(), 0, random.nextDouble()};
        var factor = new Matrix(2, 2, root);
        return new Evidence(
                random.doubles(2).toArray(),
                factor.transpose().outer().data(),
                root,
                random.nextInt(3),
                random.nextDouble(),
                -random.nextDouble(),
                random.nextDouble(),
                random.nextInt(9),
                corrections,
                random.doubles(corrections.isEmpty() ? 0 : 2).toArray(),
                random.doubles(corrections.isEmpty() ? 0 : 3).toArray());
    }

    @Test
    void aPackedCacheGivesBackWhatWasPut() {
        var random = new Random(1);
        List<Evidence> units = Lists.of(10_000, i -> unit(random, Lists.of(2, j -> unit(random, List.of()))));
        List<Evidence> back = Packed.<Evidence, String>of(LocalEngine.threaded().slice(units, 5_000), (pack, unit) -> {
                    unit.putIn(pack);
                    pack.name("", "");
                })
                .view(numbers -> Evidence.read(numbers, 2, 2, 2, 3))
                .collect();
        assertThat(Lists.map(back, EvidenceTest::numbers)).isEqualTo(Lists.map(units, EvidenceTest::numbers));
    }

    private static String numbers(Evidence unit) {
        return Arrays.deepToString(new double[][] {
                    unit.own(),
                    unit.gram(),
                    unit.root(),
                    unit.plain(),
                    {unit.rank(), unit.freedom(), unit.strayDensity(), unit.weight(), unit.cluster()}
                })
                + Lists.map(unit.corrections(), EvidenceTest::numbers);
    }
}

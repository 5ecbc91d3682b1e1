package org.latentpanel.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.latentpanel.Lists;
import org.latentpanel.fitting.Estimation;
import org.latentpanel.fitting.Models;
import org.latentpanel.models.Model;
import org.latentpanel.option.Option;
import org.latentpanel.testing.Output;
import org.latentpanel.testing.Panels;
import org.latentpanel.testing.Run;
import org.latentpanel.testing.Scratch;

class HelpTest {
    private static List<String> flags(String arguments) {
        return Pattern.compile("(?m)^ {6}(--[a-z-]+)")
                .matcher(Run.of(arguments).succeeded().out())
                .results()
                .map(found -> found.group(1))
                .toList();
    }

    @Test
    void theShortHelpHasADozenOptionsAndSaysWhereTheRestAre() {
        assertThat(flags("fit -h")).hasSize(12).contains("--unit", "--y", "--out");
        assertThat(Run.of("fit -h").out()).contains("--model NAME --help");
    }

    @Test
    void aModelsHelpHasTheOptionsThatItTakes() {
        List<String> all = flags("fit --help");
        assertThat(all).containsAll(Lists.map(Estimation.options(), Option::flag));
        for (Model model : Models.ALL) {
            List<String> refused = Models.options().stream()
                    .filter(option -> !model.options().contains(option))
                    .map(Option::flag)
                    .toList();
            assertThat(flags("fit --model " + model.name() + " --help"))
                    .containsExactlyElementsOf(
                            all.stream().filter(flag -> !refused.contains(flag)).toList());
        }
        assertThat(Run.of("fit --model cointegrated --help").out().replaceAll("\\s+", " "))
                .contains("Default: 0.1,10,1000,100000.");
    }

    @Test
    void bothWaysOfWritingAValueGiveTheSameFit() {
        Path data = Scratch.csv(Panels.linear(20, 15, 0, 1));
        assertThat(Output.fit("--unit=unit --time=time --y=y --x=x1,x2 --groups=2 --quiet " + data)
                        .estimates())
                .hasSize(4)
                .containsExactly(Output.fit("--unit unit --time time --y y --x x1,x2 --groups 2 --quiet " + data)
                        .estimates());
    }

    @Test
    void aRepeatedOptionIsNotDroppedSilently() {
        Run run = Run.of("fit " + Scratch.csv(Panels.linear(20, 15, 0, 1)) + Panels.COLUMNS
                + "--where time>2 --groups 1 --where time<9");
        assertThat(run.succeeded().err()).contains("--where was given more than once, and only 'time>2' counts");
    }
}

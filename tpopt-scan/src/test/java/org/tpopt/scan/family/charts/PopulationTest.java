package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;

class PopulationTest {
    @TempDir
    Path folder;

    private final List<String> notes = new ArrayList<>();

    @Test
    void sourcesLieWhereTheirParametersDo() throws IOException {
        ChartFamily family = with("mass1,mass2,spin1z,spin2z\n" + "9,7,0.3,0.3\n".repeat(500));
        BinnedFamily binned = new BinnedFamily(family);
        List<BinnedChart.Gaussians> placed = new ArrayList<>();
        for (int c = 0; c < binned.templates.size(); c++) {
            List<BinnedChart.Gaussians> prior = ((BinnedChart) binned.templates.get(c)).prior();
            if (prior.size() > 1) {
                placed.add(prior.get(1));
                Map<String, Double> read = family.namedParameters(
                        new TemplatePoint(c, prior.get(1).centres().row(0)));
                assertThat(read.get("mchirp")).isCloseTo(Math.pow(63, 0.6) / Math.pow(16, 0.2), within(0.02));
            }
        }
        assertThat(placed).hasSize(1);
        assertThat(notes).singleElement().asString().contains("500 sources");
    }

    @Test
    void aSignalUnlikeThePopulationKeepsAFiftiethOfItsPrior() throws IOException {
        ChartFamily family = with("# mass1 mass2 spin1z spin2z\n" + "36 30 0 0\n31 29 0 0\n".repeat(100));
        int lightest = family.templates().size() - 1;

        assertThat(logPrior(family, lightest) - logPrior(Scans.MODEL, lightest)).isCloseTo(Math.log(0.02), within(0.1));
        // Workers get the same prior.
        assertThat(logPrior(Scans.open(family.encode()), lightest)).isEqualTo(logPrior(family, lightest));
        assertThat(family.fingerprint()).isNotEqualTo(Scans.MODEL.fingerprint());
    }

    /** The default model has hundreds of examples in each of its heaviest charts, with a small weight each. */
    @Test
    void weightsOfExamplesShapeThePriorAndAreNoParameters() {
        assertThat(Scans.MODEL.templates().get(0).examples()).isBetween(0f, 5f);
        assertThat(Scans.MODEL.parameters().names()).containsExactly("mass1", "mass2", "spin1z", "spin2z", "mchirp");
    }

    @Test
    void whatIsOddIsSaid() throws IOException {
        with("name;mass1;mass2;optimal_snr_H1\na;30,5;20;8\nb;1,4;1,3;9\n");

        assertThat(String.join(" ", notes))
                .contains("lacks spin1z", "'optimal_snr_H1'", "50% of its sources lie far outside");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "m1,m2/30,20|no column 'mass1'",
                "mass1,chi/30,0|mass1 and mass2",
                "mass1,mass2|a row for each source",
                "mass1,mass2/30,20/30,|source 2 has no number for mass2",
                "mass1,mass2/30,20/30,20,1|line 3 has 3 cells",
                "mass1,mass2,spin1z/30,20,1.5|source 1 has 1.5 for spin1z",
                "mass1,mass2/1.4,1.4|all its sources lie far outside"
            })
    void aBadFileIsRefusedByName(String lines, String problem) {
        assertThatThrownBy(() -> with(lines.replace('/', '\n'))).hasMessageContainingAll("sources.csv", problem);
    }

    private ChartFamily with(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("sources.csv"), text);
        Progress progress = new Progress() {
            @Override
            public Task start(String title, long total) {
                return Progress.silent().start(title, total);
            }

            @Override
            public void note(String message) {
                notes.add(message);
            }
        };
        return (ChartFamily)
                Scans.MODEL.withPopulation(Scans.SOURCES, new Input(file.toString(), Options.none(), progress));
    }

    /** Around a chart's centre, in the model's typical noise. */
    private static double logPrior(TemplateFamily family, int chart) {
        BinnedFamily binned = new BinnedFamily(family);
        double[] edges = binned.bins.edges;
        double[] inverseNoise = new double[edges.length - 1];
        Arrays.setAll(
                inverseNoise,
                b -> (edges[b + 1] - edges[b])
                        / family.typicalNoise().orElseThrow().at((edges[b] + edges[b + 1]) / 2));
        return Prior.of(binned, inverseNoise).around(family.centre(chart), 50).logPrior();
    }
}

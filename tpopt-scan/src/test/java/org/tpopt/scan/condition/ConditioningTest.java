package org.tpopt.scan.condition;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Fixtures;
import org.tpopt.scan.simulate.Simulator;

class ConditioningTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void halvingKeepsTheBandInPlaceAndStopsWhatWouldFoldIntoIt(int halvings) throws IOException {
        double rate = 1024 << halvings;
        double[] samples = new double[1_200_000];
        Arrays.setAll(
                samples,
                i -> Math.sin(2 * Math.PI * 440 * i / rate) + Math.sin(2 * Math.PI * (rate / 2 - 300) * i / rate));
        int count = samples.length >> halvings;
        double[] halved = Decimator.read(new Fixtures.Memory("", 0, rate, samples), halvings, 0, count);
        assertThat(halved[0]).isNaN();
        assertThat(IntStream.range(Decimator.REACH, count - Decimator.REACH)
                        .mapToDouble(i -> Math.abs(halved[i] - Math.sin(2 * Math.PI * 440 * i / 1024)))
                        .max()
                        .orElseThrow())
                .isLessThan(2e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 16})
    void theSpectrumIsUnbiasedEvenWithTaperedEnds(int taper) throws IOException {
        Fixtures.Memory noise = Fixtures.simulate("H1", 1024, 128);
        double[] samples = noise.samples();
        for (int i = 0; i < taper * 1024; i++) {
            double fade = Math.pow(Math.sin(Math.PI / 2 * i / (taper * 1024)), 2);
            samples[i] *= fade;
            samples[samples.length - 1 - i] *= fade;
        }
        Spectrum spectrum = Whitened.read(
                        noise, Layout.of(Fixtures.MODEL, 1024, ""), 0, samples.length, Optional.empty())
                .orElseThrow()
                .spectrum();
        double ratio = IntStream.range(4 * 21, 4 * 440)
                .mapToDouble(k -> spectrum.at(k / 4.0) / Simulator.advancedLigo(k / 4.0))
                .average()
                .orElseThrow();
        assertThat(ratio).isCloseTo(1, within(0.025));
    }

    @Test
    void intervalsCombineAsSets() {
        List<Interval> a = Interval.union(List.of(new Interval(5, 9), new Interval(0, 2), new Interval(2, 3)));
        List<Interval> b = List.of(new Interval(1, 6), new Interval(7, 8));
        assertThat(a).containsExactly(new Interval(0, 3), new Interval(5, 9));
        assertThat(Interval.intersection(a, b))
                .containsExactly(new Interval(1, 3), new Interval(5, 6), new Interval(7, 8));
        assertThat(Interval.difference(a, b))
                .containsExactly(new Interval(0, 1), new Interval(6, 7), new Interval(8, 9));
        assertThat(List.of(Interval.find(a, 5), Interval.find(a, 3))).containsExactly(1, -1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0 0\n10 4e-46\n20 1e-46\n",
                "# Hz, 1/Hz\r\nfrequency,psd\r\n10,4e-46\r\n\r\n20,1.0e-46\r\n30,inf",
                "\uFEFFf;S\n10,0;4,0E-46\n20,0;1,0E-46\n"
            })
    void spectraAreReadAsPeopleSaveThem(String text) throws IOException {
        for (var charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16)) {
            Spectrum spectrum = SpectrumFile.read(Files.writeString(folder.resolve("psd.txt"), text, charset), false);
            assertThat(spectrum.at(15) / 2e-46).isCloseTo(1, within(1e-9));
            assertThat(List.of(spectrum.at(5), spectrum.at(25))).containsOnly(0.0);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "n/a 1.5\n2 1\n3 1\n", "1 2\n2 nan\n", "2 1\n1 1\n", "1 1\n2 -1\n", "1 1 0\n2 1 0\n"})
    void badSpectraAreRefusedByName(String text) throws IOException {
        Path file = Files.writeString(folder.resolve("bad.txt"), text);
        assertThatThrownBy(() -> SpectrumFile.read(file, true))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("bad.txt");
    }
}

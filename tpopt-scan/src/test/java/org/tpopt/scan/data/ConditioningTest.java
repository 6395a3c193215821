package org.tpopt.scan.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Scans;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.simulate.Simulator;

class ConditioningTest {
    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void halvingKeepsTheBandInPlaceAndStopsWhatWouldFoldIntoIt(int halvings) throws IOException {
        double rate = 1024 << halvings;
        double[] samples = new double[1_200_000];
        Arrays.setAll(
                samples,
                i -> Math.sin(2 * Math.PI * 440 * i / rate) + Math.sin(2 * Math.PI * (rate / 2 - 300) * i / rate));
        int count = samples.length >> halvings;
        double[] halved = Decimator.read(new Scans.Memory("", 0, rate, samples), halvings, 0, count);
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
        Scans.Memory noise = Scans.simulate("H1", 1024, 128);
        double[] samples = noise.samples();
        for (int i = 0; i < taper * 1024; i++) {
            double fade = Math.pow(Math.sin(Math.PI / 2 * i / (taper * 1024)), 2);
            samples[i] *= fade;
            samples[samples.length - 1 - i] *= fade;
        }
        Spectrum spectrum = Scans.whiten(Scans.MODEL, noise).spectrum();
        double ratio = IntStream.range(4 * 21, 4 * 440)
                .mapToDouble(k -> spectrum.at(k / 4.0) / Simulator.advancedLigo(k / 4.0))
                .average()
                .orElseThrow();
        assertThat(ratio).isCloseTo(1, within(0.025));
    }

    @Test
    void intervalsCombineAsSets() {
        List<Interval> a = Intervals.union(List.of(new Interval(5, 9), new Interval(0, 2), new Interval(2, 3)));
        List<Interval> b = List.of(new Interval(1, 6), new Interval(7, 8));
        assertThat(a).containsExactly(new Interval(0, 3), new Interval(5, 9));
        assertThat(Intervals.intersection(a, b))
                .containsExactly(new Interval(1, 3), new Interval(5, 6), new Interval(7, 8));
        assertThat(Intervals.difference(a, b))
                .containsExactly(new Interval(0, 1), new Interval(6, 7), new Interval(8, 9));
        assertThat(List.of(Intervals.find(a, 5), Intervals.find(a, 3))).containsExactly(1, -1);
    }
}

package org.tpopt.scan.network.follow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.scan.Scans;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.ObservatoryTest;

class CoherentSumTest {
    private static final double LAG = 1e-3;
    private static final int REACH = 2;
    private static final List<CommonTemplate> ONE = List.of(new CommonTemplate(TemplatePoint.example(0), 0, 0));

    /** Both sums have a constant of their own, so their differences between signals are compared. */
    @ParameterizedTest
    @ValueSource(strings = {"H1 L1", "L1 H1 V1"})
    void itIsTheSumOverSkyOrientationDistanceAndPhase(String names) {
        List<String> instruments = List.of(names.split(" ", -1));
        Geometry geometry = Geometry.of(Scans.MODEL.sources(), instruments, Optional.empty(), LAG);
        // The second instrument's SNR, phase, delay in lags, and sensitivity.
        double[][] signals = {
            {5, 3.1, 3, 1}, {5, 1.8, -8, 1}, {3, 3.1, 0, 1}, {3, 2.6, 6, 0.5}, {1, 0, 0, 1}, {6, 2.8, 5, 0.8}
        };

        double[] gaps = Stream.of(signals)
                .mapToDouble(signal -> {
                    List<SnrSeries> series = new ArrayList<>(List.of(peak(6, 0, 0, REACH, 1)));
                    series.add(peak(signal[0], signal[1], (int) signal[2], reach(geometry, 1), signal[3]));
                    if (instruments.size() > 2) {
                        series.add(peak(2.5, 1, 15, reach(geometry, 2), 0.5));
                    }
                    return logRatio(series, geometry) - bruteForce(series, instruments);
                })
                .toArray();

        DoubleSummaryStatistics range = Arrays.stream(gaps).summaryStatistics();
        assertThat(range.getMax() - range.getMin()).as(Arrays.toString(gaps)).isLessThan(0.5);
    }

    @Test
    void aWrongSignCostsALoudSignalLittle() {
        Geometry geometry = Geometry.of(Scans.MODEL.sources(), List.of("H1", "L1"), Optional.empty(), LAG);
        DoubleUnaryOperator atPhase = phase ->
                logRatio(List.of(peak(20, 0, 0, REACH, 1), peak(20, phase, 0, reach(geometry, 1), 1)), geometry);

        assertThat(atPhase.applyAsDouble(Math.PI) - atPhase.applyAsDouble(0)).isBetween(2.0, 10.0);
    }

    @Test
    void instrumentsWithNoPlaceMayHaveAnyPhaseAndUnit() {
        Geometry geometry = Geometry.of(Scans.MODEL.sources(), List.of("A", "B"), Optional.empty(), LAG);
        SnrSeries first = peak(6, 0, 0, REACH, 1);

        assertThat(logRatio(List.of(first, peak(5, 2, 30, reach(geometry, 1), 1e9)), geometry))
                .isCloseTo(logRatio(List.of(first, peak(5, 0, 0, reach(geometry, 1), 1)), geometry), within(0.01));
    }

    @Test
    void anUnknownInstrumentLeavesTheObservatoriesTheirPatterns() {
        for (List<String> names : List.of(List.of("H1", "L1", "X"), List.of("X", "H1", "L1"))) {
            Geometry geometry = Geometry.of(Scans.MODEL.sources(), names, Optional.empty(), LAG);
            // H1 and L1 are nearly opposed.
            DoubleUnaryOperator atPhase = phase -> logRatio(
                    IntStream.range(0, 3)
                            .mapToObj(d -> names.get(d).equals("L1")
                                    ? peak(7, phase, 0, reach(geometry, d), 1)
                                    : peak(
                                            7,
                                            0,
                                            0,
                                            reach(geometry, d),
                                            names.get(d).equals("X") ? 1e9 : 1))
                            .toList(),
                    geometry);

            assertThat(atPhase.applyAsDouble(Math.PI) - atPhase.applyAsDouble(0))
                    .as("%s", names)
                    .isGreaterThan(2);
        }
    }

    private static int reach(Geometry geometry, int instrument) {
        return REACH + (int) Math.ceil(geometry.delays()[instrument] / LAG);
    }

    /** A mean over seeds, since one sum is a small sample. */
    private static double logRatio(List<SnrSeries> series, Geometry geometry) {
        return Weights.ofLogarithms(IntStream.range(0, 100)
                        .mapToDouble(seed -> CoherentSum.of(ONE, series, geometry, new SplittableRandom(seed))
                                .logRatio())
                        .toArray())
                .logSum();
    }

    /** The SNR of a signal at 60 Hz, with no noise. */
    private static SnrSeries peak(double snr, double phase, int delay, int reach, double sigma) {
        float[] values = new float[2 * (2 * reach + 1)];
        for (int lag = -reach; lag <= reach; lag++) {
            double height = snr * Math.exp(-Math.pow((lag - delay) / 5.0, 2) / 2);
            double angle = phase + 2 * Math.PI * 60 * LAG * (lag - delay);
            values[2 * (lag + reach)] = (float) (height * Math.cos(angle));
            values[2 * (lag + reach) + 1] = (float) (height * Math.sin(angle));
        }
        return new SnrSeries(reach, new float[][] {values}, new double[] {sigma * sigma});
    }

    /** The mean of exp(Re (d|h) - (h|h) / 2) over sources that fill space, out to where they have an SNR of 2. */
    private static double bruteForce(List<SnrSeries> series, List<String> sites) {
        SplittableRandom random = new SplittableRandom(5);
        double network = Math.sqrt(
                series.stream().mapToDouble(one -> one.sigmaSquared()[0]).sum());
        double[] overSnr = IntStream.range(0, 1200)
                .mapToDouble(i -> overSnrAndPhase(i / 100.0))
                .toArray();
        double sum = 0;
        for (int i = 0; i < 60_000; i++) {
            double latitude = Math.asin(random.nextDouble(-1, 1));
            double longitude = random.nextDouble(2 * Math.PI);
            double angle = random.nextDouble(2 * Math.PI);
            double cosine = random.nextDouble(-1, 1);
            int lag = random.nextInt(-REACH, REACH + 1);
            double[][] responses = sites.stream()
                    .map(site -> ObservatoryTest.response(site, latitude, longitude, angle))
                    .toArray(double[][]::new);
            double re = 0;
            double im = 0;
            double norm = 0;
            for (int d = 0; d < sites.size(); d++) {
                double sigma = Math.sqrt(series.get(d).sigmaSquared()[0]) / network;
                double hRe = sigma * responses[d][0] * (1 + cosine * cosine) / 2;
                double hIm = sigma * responses[d][1] * cosine;
                int at = lag + (int) Math.round((responses[d][2] - responses[0][2]) / LAG);
                re += series.get(d).re(0, at) * hRe + series.get(d).im(0, at) * hIm;
                im += series.get(d).im(0, at) * hRe - series.get(d).re(0, at) * hIm;
                norm += hRe * hRe + hIm * hIm;
            }
            sum += Math.pow(norm, 1.5) * overSnr[(int) Math.round(100 * Math.hypot(re, im) / Math.sqrt(norm))];
        }
        return Math.log(sum);
    }

    private static double overSnrAndPhase(double overlap) {
        double sum = 0;
        for (double snr = 2; snr < 16; snr += 0.25) {
            for (int turn = 0; turn < 48; turn++) {
                sum += Math.pow(snr, -4) * Math.exp(snr * overlap * Math.cos(2 * Math.PI * turn / 48) - snr * snr / 2);
            }
        }
        return sum;
    }
}

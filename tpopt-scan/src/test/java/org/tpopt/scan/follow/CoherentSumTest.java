package org.tpopt.scan.follow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.model.TemplatePoint;

class CoherentSumTest {
    private static final double LAG = 1e-3;
    private static final int REACH = 2;
    private static final List<CommonTemplate> ONE = List.of(new CommonTemplate(TemplatePoint.example(0), 0, 0));

    private static final String SCRIPT = """
            import sys, numpy as np
            from pycbc.detector import Detector
            for name in sys.argv[1:]:
                site = Detector(name)
                ra = 2.0 + site.gmst_estimate(1e9)
                plus, cross = site.antenna_pattern(ra, 0.4, 0.0, 1e9)
                print(plus, cross, site.time_delay_from_earth_center(ra, 0.4, 1e9))
            """;

    @Test
    void theObservatoriesRespondAsPycbcSays() throws Exception {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON names no Python with PyCBC");
        List<String> command = new ArrayList<>(List.of(python, "-c", SCRIPT));
        Stream.of(Observatory.values()).map(Observatory::name).forEach(command::add);
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        List<String> lines = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8)
                .lines()
                .filter(line -> line.matches("[-\\d.e ]+"))
                .toList();

        assertThat(lines).hasSize(Observatory.values().length);
        Direction west = Direction.level(0.4, 2, -Math.PI / 2);
        Direction north = Direction.level(0.4, 2, 0);
        for (Observatory site : Observatory.values()) {
            double[] theirs = Stream.of(lines.get(List.of(Observatory.values()).indexOf(site))
                            .split(" ", -1))
                    .mapToDouble(Double::parseDouble)
                    .toArray();
            // The arms are not quite level, nor quite square.
            assertThat(site.plus(west, north)).isCloseTo(theirs[0], within(0.005));
            assertThat(site.cross(west, north)).isCloseTo(theirs[1], within(0.005));
            assertThat(site.delay(Direction.up(0.4, 2))).isCloseTo(theirs[2], within(1e-6));
        }
    }

    /** Both sums have a constant of their own, so their differences between signals are compared. */
    @ParameterizedTest
    @ValueSource(strings = {"H1 L1", "L1 H1 V1"})
    void itIsTheSumOverSkyOrientationDistanceAndPhase(String names) {
        List<String> instruments = List.of(names.split(" ", -1));
        Geometry geometry = Geometry.of(instruments, OptionalDouble.empty(), LAG);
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
                    return logRatio(series, geometry)
                            - bruteForce(series, Observatory.named(instruments).orElseThrow());
                })
                .toArray();

        DoubleSummaryStatistics range = Arrays.stream(gaps).summaryStatistics();
        assertThat(range.getMax() - range.getMin()).as(Arrays.toString(gaps)).isLessThan(0.5);
    }

    @Test
    void aWrongSignCostsALoudSignalLittle() {
        Geometry geometry = Geometry.of(List.of("H1", "L1"), OptionalDouble.empty(), LAG);
        DoubleUnaryOperator atPhase = phase ->
                logRatio(List.of(peak(20, 0, 0, REACH, 1), peak(20, phase, 0, reach(geometry, 1), 1)), geometry);

        assertThat(atPhase.applyAsDouble(Math.PI) - atPhase.applyAsDouble(0)).isBetween(2.0, 10.0);
    }

    @Test
    void instrumentsWithNoPlaceMayHaveAnyPhaseAndUnit() {
        Geometry geometry = Geometry.of(List.of("A", "B"), OptionalDouble.empty(), LAG);
        SnrSeries first = peak(6, 0, 0, REACH, 1);

        assertThat(logRatio(List.of(first, peak(5, 2, 30, reach(geometry, 1), 1e9)), geometry))
                .isCloseTo(logRatio(List.of(first, peak(5, 0, 0, reach(geometry, 1), 1)), geometry), within(0.01));
    }

    @Test
    void anUnknownInstrumentLeavesTheObservatoriesTheirPatterns() {
        for (List<String> names : List.of(List.of("H1", "L1", "X"), List.of("X", "H1", "L1"))) {
            Geometry geometry = Geometry.of(names, OptionalDouble.empty(), LAG);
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
    private static double bruteForce(List<SnrSeries> series, List<Observatory> sites) {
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
            Direction source = Direction.up(latitude, longitude);
            Direction p = Direction.level(latitude, longitude, angle);
            Direction q = Direction.level(latitude, longitude, angle + Math.PI / 2);
            double re = 0;
            double im = 0;
            double norm = 0;
            for (int d = 0; d < sites.size(); d++) {
                double sigma = Math.sqrt(series.get(d).sigmaSquared()[0]) / network;
                double hRe = sigma * sites.get(d).plus(p, q) * (1 + cosine * cosine) / 2;
                double hIm = sigma * sites.get(d).cross(p, q) * cosine;
                int at = lag
                        + (int) Math.round(
                                (sites.get(d).delay(source) - sites.get(0).delay(source)) / LAG);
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

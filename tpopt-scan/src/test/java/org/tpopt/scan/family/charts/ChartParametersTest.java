package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Matrix;
import org.tpopt.scan.Scans;
import org.tpopt.scan.family.TemplatePoint;

class ChartParametersTest {
    /** Each line has a binary, then the hertz, amplitudes and phases of a template. It prints their match. */
    private static final String MATCHES = """
            import numpy as np, pycbc.psd
            from pycbc.waveform import get_fd_waveform
            from scipy.interpolate import CubicSpline
            for line in open("points"):
                numbers = np.array(line.split(), float)
                binary = dict(zip(("mass1", "mass2", "spin1z", "spin2z"), numbers))
                known, amplitude, phase = numbers[4:].reshape(3, -1)
                hertz = np.arange(int(known[0] * 8) + 1, 3600) / 8
                theirs = get_fd_waveform(approximant="IMRPhenomXAS", delta_f=1 / 8, f_lower=19, f_final=512, **binary)[0]
                band = np.rint(hertz * 8).astype(int)
                noise = pycbc.psd.aLIGOZeroDetHighPower(4097, 1 / 8, 10).numpy()[band] ** 0.5
                theirs = theirs.numpy()[band] / noise
                ours = np.interp(hertz, known, amplitude) * np.exp(1j * CubicSpline(known, phase)(hertz)) / noise
                overlaps = abs(np.fft.ifft(ours * theirs.conj(), 1 << 16)) * (1 << 16)
                print("match", overlaps.max() / np.linalg.norm(ours) / np.linalg.norm(theirs))
            """;

    @TempDir
    Path folder;

    @Test
    void pycbcsWaveformForAPointsParametersIsThatPointsTemplate() throws IOException, InterruptedException {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON names no Python with PyCBC");
        SplittableRandom random = new SplittableRandom(1);
        List<String> lines = new ArrayList<>();
        for (String name : List.of("builtin:bbh", "builtin:bns", "builtin:cbc")) {
            ChartFamily model = Scans.builtIn(name);
            for (int i = 0; i < 40; i++) {
                TemplatePoint point = betweenExamples(model, random);
                PhaseChart chart = model.charts().charts().get(point.template());
                lines.add(List.of(
                                Arrays.stream(model.parameters(point), 0, 4),
                                Arrays.stream(model.charts().grid().hertz()),
                                doubles(chart.amplitude()),
                                doubles(chart.phaseAt(point.x())))
                        .stream()
                        .flatMap(numbers -> numbers.mapToObj(Double::toString))
                        .collect(Collectors.joining(" ")));
            }
        }
        Files.write(folder.resolve("points"), lines);

        Process process = new ProcessBuilder(python, "-c", MATCHES)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .start();
        String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);

        assertThat(process.waitFor()).as(printed).isZero();
        double[] matches = printed.lines()
                .filter(line -> line.startsWith("match "))
                .mapToDouble(line -> Double.parseDouble(line.substring(6)))
                .sorted()
                .toArray();
        assertThat(matches).hasSize(120);
        assertThat(matches[6])
                .as("the worst twentieth of %s", Arrays.toString(matches))
                .isGreaterThan(0.97);
    }

    @Test
    void aSetIsPhysicalAndItsChirpMassIsThatOfItsMassesEvenFarFromTheExamples() {
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 300; i++) {
            TemplatePoint point = betweenExamples(Scans.MODEL, random);
            for (int j = 0; j < point.x().length; j++) {
                point.x()[j] += (float) (2 * random.nextGaussian());
            }

            double[] set = Scans.MODEL.parameters(point);

            assertThat(set[1]).isBetween(1.0, set[0]);
            assertThat(Math.max(Math.abs(set[2]), Math.abs(set[3]))).isLessThan(0.901);
            assertThat(Math.pow(set[0] * set[1], 0.6) / Math.pow(set[0] + set[1], 0.2))
                    .isCloseTo(set[4], withinPercentage(1e-9));
        }
    }

    @Test
    void anyOtherFamilyHasItsNearestExamplesParameters() {
        ChartSet charts = Scans.MODEL.charts();
        // A column that no fit knows, such as a spin in the orbit's plane, must stay with its own masses.
        ChartSet other = new ChartSet(
                charts.grid(),
                charts.charts(),
                List.of("mass1", "mass2", "spin1x", "spin2z", "mchirp"),
                charts.logarithmic());
        float[] x = Arrays.copyOf(charts.charts().get(40).samples().row(7), PhaseChart.DIMENSION);
        x[0] += 1e-3f;

        assertThat(new ChartFamily(Scans.MODEL.basics(), other).parameters(new TemplatePoint(40, x)))
                .containsExactly(other.sampleParameters(40, 7));
    }

    /** A random example of a random chart, moved along the chart's longest direction, where no example is. */
    private static TemplatePoint betweenExamples(ChartFamily model, SplittableRandom random) {
        int chart = random.nextInt(model.templates().size());
        Matrix samples = model.charts().charts().get(chart).samples();
        float[] x = Arrays.copyOf(samples.row(random.nextInt(samples.rows())), PhaseChart.DIMENSION);
        x[0] *= 0.9f;
        return new TemplatePoint(chart, x);
    }

    private static DoubleStream doubles(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]);
    }
}

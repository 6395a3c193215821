package org.tpopt.scan.family;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.tpopt.scan.Scans.MODEL;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Input;
import org.tpopt.api.Spectrum;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Scans;
import org.tpopt.scan.data.Assumptions;
import org.tpopt.scan.data.SpanLayout;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.examples.WholeSeries;
import org.tpopt.scan.simulate.Injection;

/** One template and one spectrum, from raw data at 2048 Hz to the SNR series, against PyCBC's matched filter. */
class PycbcAgreementTest {
    private static final String SCRIPT = """
            import numpy as np, pycbc.psd
            from pycbc.filter import match, matched_filter, sigmasq
            from pycbc.types import FrequencySeries, TimeSeries
            from pycbc.vetoes import power_chisq
            from pycbc.waveform import get_fd_waveform
            data = TimeSeries(np.fromfile("data", ">f8"), delta_t=1 / 2048)
            data.data *= np.sin(np.pi / 2 * np.minimum(1, np.minimum(data.sample_times, 64 - data.sample_times) / 4)) ** 2
            ours = FrequencySeries(np.fromfile("template", ">c16").astype(complex), delta_f=1 / 64)
            psd = pycbc.psd.aLIGOZeroDetHighPower(len(ours), 1 / 64, 10)
            for name in "psd.txt", "psd.npy", "psd.hdf":
                psd.save(name)
            band = dict(psd=psd, low_frequency_cutoff=20, high_frequency_cutoff=450)
            matched_filter(ours, data, **band).numpy()[::2].astype(">c16").tofile("snr")
            names = "mass1", "mass2", "spin1z", "spin2z"
            binary = dict(zip(names, np.fromfile("parameters", ">f8")))
            theirs, _ = get_fd_waveform(approximant="IMRPhenomXAS", f_lower=20, delta_f=1 / 64, **binary)
            theirs.resize(len(ours))
            chisq = power_chisq(ours, data, 16, **band)[32 * 2048]
            matched = match(ours, theirs, subsample_interpolation=True, **band)[0]
            np.array([sigmasq(ours, **band), chisq, matched], ">f8").tofile("numbers")
            """;

    @TempDir
    Path folder;

    @Test
    void snrChiSquaredAndWaveformAgree() throws Exception {
        String python = System.getenv("TPOPT_PYTHON");
        assumeTrue(python != null, "TPOPT_PYTHON names no Python with PyCBC");
        Injection signal = Scans.signal(32, 0.45, 15);
        int template = signal.template();
        Scans.Memory recording = Scans.simulate("H1", 2048, 64, signal);
        float[] spectrum = new float[2 * (64 * 1024 + 1)];
        MODEL.waveform(template).render(0, 1.0 / 64, spectrum.length / 2, 0, spectrum);
        write("data", recording.samples());
        write(
                "template",
                IntStream.range(0, spectrum.length)
                        .mapToDouble(i -> spectrum[i])
                        .toArray());
        write(
                "parameters",
                IntStream.range(0, 4)
                        .mapToDouble(i -> MODEL.parameters(MODEL.centre(template))[i])
                        .toArray());
        Process process = new ProcessBuilder(python, "-c", SCRIPT)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        assertThat(process.waitFor())
                .as(Files.readString(folder.resolve("log")))
                .isZero();

        Spectrum psd = Scans.SOURCES.readPsd(Input.of(folder.resolve("psd.txt")));
        for (String other : List.of("psd.npy", "psd.hdf")) {
            assertThat(Arrays.equals(
                            Scans.SOURCES
                                    .readPsd(Input.of(folder.resolve(other)))
                                    .power(),
                            psd.power()))
                    .isTrue();
        }
        int block = 64 * 1024;
        Whitened data = Whitened.read(
                        recording,
                        SpanLayout.of(MODEL, 2048, ""),
                        0,
                        block,
                        new Assumptions(MODEL, Optional.of(psd), Band.ALL, false),
                        new ArrayList<>())
                .orElseThrow();
        float[] ours = WholeSeries.snr(data, MODEL.waveform(template), block);
        double[] theirs = read("snr");
        double error = 0;
        double power = 0;
        for (int i = 12 * 1024; i < 56 * 1024; i++) {
            error += Math.pow(ours[i * Lanes.POINT] - theirs[2 * i], 2);
            error += Math.pow(ours[i * Lanes.POINT + Lanes.WIDTH] - theirs[2 * i + 1], 2);
            power += Math.pow(theirs[2 * i], 2) + Math.pow(theirs[2 * i + 1], 2);
        }
        System.out.println("The complex SNR differs from PyCBC's by " + Math.sqrt(error / power) + " of its RMS.");
        assertThat(Math.sqrt(error / power)).isLessThan(0.01);

        int peak = 32 * 1024;
        Snippet snippet = new Snippet(data, Snippet.sizeFor(MODEL.templates().get(template), data));
        snippet.load(MODEL.templates().get(template), peak);
        SnrPeak trigger = new SnrObjective(MODEL, snippet).measure(MODEL.centre(template), peak);
        double[] numbers = read("numbers");
        assertThat(trigger.snr()).isCloseTo(Math.hypot(theirs[2 * peak], theirs[2 * peak + 1]), withinPercentage(1));
        assertThat(trigger.phase()).isCloseTo(Math.atan2(theirs[2 * peak + 1], theirs[2 * peak]), within(0.01));
        assertThat(trigger.sigmaSquared()).isCloseTo(numbers[0], withinPercentage(1));
        // The bins' edges fall on a coarser grid than PyCBC's, so they share the noise a little differently.
        assertThat(trigger.chiSquared()).isCloseTo(numbers[1], withinPercentage(20));
        assertThat(numbers[2])
                .as("the match of a chart's centre with PyCBC's waveform for the parameters that it reads out")
                .isGreaterThan(0.97);
    }

    private void write(String name, double[] values) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        Files.write(folder.resolve(name), bytes.array());
    }

    private double[] read(String name) throws IOException {
        byte[] bytes = Files.readAllBytes(folder.resolve(name));
        double[] values = new double[bytes.length / Double.BYTES];
        ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
        return values;
    }
}

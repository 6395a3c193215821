package org.tpopt.scan.data;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;

/**
 * The spectra of short blocks of a recording, to see where it holds noise. They are taken of the second differences of
 * the samples, which have no offset or slope to leak into the band. For one thread.
 */
final class ShortSpectra {
    private final double[] window;
    private final double[] buffer;
    private final int low;

    /** What turns a bin's square into a density over the reference's. */
    private final double[] scales;

    private final double[] ratios;

    /** Takes blocks of {@code size} samples, and the density that they are compared with, by frequency. */
    ShortSpectra(int size, double rate, Band band, Optional<Spectrum> reference) {
        window = Welch.hann(size);
        buffer = new double[size];
        low = Math.min(size / 2 - 1, (int) Math.ceil(band.low() * size / rate));
        int high = Math.max(low, Math.min(size / 2 - 1, (int) (band.high() * size / rate)));
        double[] hertz = IntStream.rangeClosed(low, high)
                .mapToDouble(k -> k * rate / size)
                .toArray();
        scales = reference
                .map(known -> Spectra.everywhere(known, hertz))
                .orElseGet(() -> Arrays.stream(hertz).map(f -> 1).toArray());
        // The second difference multiplies power by (2 sin(pi f / rate))^4.
        Arrays.setAll(
                scales,
                k -> Welch.scale(size, rate) / Math.pow(2 * Math.sin(Math.PI * hertz[k] / rate), 4) / scales[k]);
        ratios = new double[scales.length];
    }

    /** The whole blocks in a run. */
    int blocks(SampleRun run) {
        return Math.max(0, run.length() - 2) / window.length;
    }

    /** A quantile over the band of a block's density, relative to the reference; zero if it is a straight line. */
    double level(double[] samples, SampleRun run, int block, double quantile) {
        int from = run.from() + block * window.length;
        double bend = 0;
        for (int i = 0; i < window.length; i++) {
            double difference = samples[from + i] - 2 * samples[from + i + 1] + samples[from + i + 2];
            bend += Math.abs(difference);
            buffer[i] = difference * window[i];
        }
        if (bend <= 16 * window.length * Math.ulp(samples[from])) {
            return 0;
        }
        RealFft.forward(buffer);
        for (int i = 0, k = 2 * low; i < ratios.length; i++, k += 2) {
            ratios[i] = scales[i] * (buffer[k] * buffer[k] + buffer[k + 1] * buffer[k + 1]);
        }
        return Quantiles.select(ratios, ratios.length, (int) (quantile * ratios.length));
    }
}

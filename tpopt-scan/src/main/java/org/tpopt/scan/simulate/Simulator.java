package org.tpopt.scan.simulate;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplateFamily;

/**
 * Coloured Gaussian noise with signals in it. Each sample depends only on the seed, the instrument and its time, so
 * recordings that are made one after another join without a seam.
 *
 * @param noise the one-sided power spectral density by frequency
 */
public record Simulator(TemplateFamily model, DoubleUnaryOperator noise, double rate, long seed) {
    /** Samples in the colouring filter. */
    private static final int FILTER = 1 << 14;

    private static final int BLOCK = 8 * FILTER;
    private static final int STEP = BLOCK - FILTER;

    /** Advanced LIGO's design noise (zero detuning, high power), as a fit in powers of frequency; level under 10 Hz. */
    public static double advancedLigo(double frequency) {
        double x = Math.max(10, frequency) / 245.4;
        return 1e-48
                * (0.0152 * Math.pow(x, -4)
                        + 0.2935 * Math.pow(x, 2.25)
                        + 2.7951 * Math.pow(x, 1.5)
                        - 6.5080 * Math.pow(x, 0.75)
                        + 17.7622);
    }

    /** An instrument's {@code count} samples from the time {@code start}. */
    public double[] samples(String instrument, long start, int count, List<Injection> injections, Compute compute) {
        double[] samples = new double[count];
        long first = Math.round((double) start * rate);
        long firstBlock = Math.floorDiv(first, STEP);
        double[] colour = colour();
        compute.forEach((int) (Math.floorDiv(first + count - 1, STEP) - firstBlock + 1), i -> {
            double[] block = block(instrument, firstBlock + i, colour);
            add(block, FILTER / 2, STEP, samples, (firstBlock + i) * STEP - first);
        });
        for (Injection injection : injections) {
            inject(injection, (injection.time() - (double) start) * rate, samples);
        }
        return samples;
    }

    private double[] block(String instrument, long index, double[] colour) {
        double[] block = new double[BLOCK];
        // The last piece of white noise is the next block's first.
        for (int piece = 0; piece < BLOCK / FILTER; piece++) {
            SplittableRandom random = Seeds.stream(seed, "noise in " + instrument, index * (STEP / FILTER) + piece);
            for (int i = 0; i < FILTER; i++) {
                block[piece * FILTER + i] = random.nextGaussian();
            }
        }
        RealFft.forward(block);
        Arrays.setAll(block, i -> block[i] * colour[i & ~1]);
        RealFft.inverse(block);
        return block;
    }

    private double[] colour() {
        double[] gains = new double[FILTER / 2];
        Arrays.setAll(gains, k -> Math.sqrt(noise.applyAsDouble(k * rate / FILTER) * rate / 2));
        return RealFft.windowedResponse(gains, FILTER, BLOCK);
    }

    private void inject(Injection injection, double peak, double[] samples) {
        Template template = model.templates().get(injection.template());
        int size = RealFft.sizeFor(Math.max(256, 2 * template.duration() * rate));
        long origin = Math.round(peak + (template.after() - template.before()) * rate / 2) - size / 2;
        float[] spectrum = new float[size];
        template.waveform().render(0, rate / size, size / 2, (peak - (double) origin) / rate, spectrum);
        double[] series = new double[size];
        double cos = Math.cos(injection.phase());
        double sin = Math.sin(injection.phase());
        double squaredSnr = 0;
        for (int k = 1; k < size / 2; k++) {
            double re = spectrum[2 * k];
            double im = spectrum[2 * k + 1];
            double power = re == 0 && im == 0 ? 0 : noise.applyAsDouble(k * rate / size);
            if (power > 0) {
                series[2 * k] = re * cos - im * sin;
                series[2 * k + 1] = re * sin + im * cos;
                squaredSnr += 4 * (re * re + im * im) / power * rate / size;
            }
        }
        if (squaredSnr == 0) {
            throw new InputException("The model's signals lie outside the spectrum, or above half the rate of " + rate
                    + " Hz. Check `rate` and the spectrum.");
        }
        RealFft.inverse(series);
        double scale = rate * injection.snr() / Math.sqrt(squaredSnr);
        Arrays.setAll(series, i -> series[i] * scale);
        add(series, 0, size, samples, origin);
    }

    private static void add(double[] values, int from, int count, double[] samples, long at) {
        for (long i = Math.max(0, -at); i < Math.min(count, samples.length - at); i++) {
            samples[(int) (at + i)] += values[from + (int) i];
        }
    }
}

package org.tpopt.scan.condition;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.scan.dsp.Kaiser;
import org.tpopt.scan.read.OpenInputs;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanRecording;

/**
 * Reads channels of any rate onto one grid of times, through a windowed sinc. It gives the differences of successive
 * samples, which have no offset and less of the slow swings that would leak into the band. Safe for many threads.
 */
public final class Resampler {
    /** Samples of the slower rate on each side. The grid's rate is twice what its band needs, so few are enough. */
    private static final int REACH = 5;

    /** But a recording that is slower than the grid may be full to its Nyquist frequency. */
    private static final int REACH_IF_SLOWER = 12;

    /** For a stopband of 60 dB. */
    private static final double BETA = 5.65;

    /** Places between two samples of the slower rate at which the sinc is tabled. */
    private static final int PHASES = 1024;

    private static final int SAMPLES_PER_READ = 1 << 18;

    /** A gap of this many steps of the grid, or less, is bridged by a straight line. */
    private static final double SLIGHT = 2;

    private final double rate;
    private final OpenInputs inputs;
    private final Map<Double, double[][]> kernels = new ConcurrentHashMap<>();

    public Resampler(double rate, OpenInputs inputs) {
        this.rate = rate;
        this.inputs = inputs;
    }

    /**
     * The differences at {@code count} times from {@code start}; NaN where the channel is missing or constant.
     *
     * @param problems gains a message for each file that fails
     */
    public double[] differences(List<Span> stretches, double start, int count, Collection<String> problems) {
        double[] values = new double[count + 1];
        Arrays.fill(values, Double.NaN);
        for (Span stretch : stretches) {
            SpanRecording recording = new SpanRecording(stretch, inputs);
            fill(values, stretch, recording, (start - stretch.start() - 1 / rate) * stretch.rate());
            problems.addAll(recording.problems());
        }
        double[] differences = new double[count];
        for (int i = 0; i < count; i++) {
            differences[i] = values[i + 1] - values[i];
        }
        return differences;
    }

    /** Value i is at sample {@code origin + i * step} of the stretch. */
    private void fill(double[] values, Span stretch, SpanRecording recording, double origin) {
        double step = stretch.rate() / rate;
        double[][] kernel = kernels.computeIfAbsent(step, Resampler::kernel);
        int reach = kernel[0].length / 2;
        int first = (int) Math.max(0, Math.min(values.length, Math.ceil((stretch.from() + reach - origin) / step)));
        int end =
                (int) Math.max(first, Math.min(values.length, Math.floor((stretch.to() - 1 - reach - origin) / step)));
        int batch = (int) Math.max(16, SAMPLES_PER_READ / step);
        for (int at = first; at < end; at += batch) {
            int size = Math.min(batch, end - at);
            // A little more is read, to see a constant stretch that begins near an end.
            long from = Math.max(stretch.from(), (long) (origin + at * step) - reach - SampleRun.FLAT);
            long to = Math.min(stretch.to(), (long) (origin + (at + size) * step) + reach + SampleRun.FLAT);
            double[] samples = new double[(int) (to - from)];
            recording.read(from, samples.length, samples, 0);
            blankOrBridge(samples, Math.max(1, SLIGHT * step));
            for (int i = at; i < at + size; i++) {
                double place = origin - from + i * step;
                int below = (int) place;
                values[i] =
                        dot(kernel[(int) ((place - below) * (kernel.length - 1) + 0.5)], samples, below - reach + 1);
            }
        }
    }

    private static void blankOrBridge(double[] samples, double slight) {
        int from = 0;
        for (SampleRun run : SampleRun.find(samples, 0)) {
            if (from > 0 && run.from() - from <= slight) {
                new SampleRun(from, run.from()).bridge(samples);
            } else {
                Arrays.fill(samples, from, run.from(), Double.NaN);
            }
            from = run.to();
        }
        Arrays.fill(samples, from, samples.length, Double.NaN);
    }

    /** In two sums, so that the processor overlaps their additions. */
    private static double dot(double[] taps, double[] samples, int from) {
        double even = 0;
        double odd = 0;
        for (int j = 0; j < taps.length; j += 2) {
            even += taps[j] * samples[from + j];
            odd += taps[j + 1] * samples[from + j + 1];
        }
        return even + odd;
    }

    /** For each place from one sample to the next, taps that sum to 1. */
    private static double[][] kernel(double step) {
        double width = Math.max(1, step);
        int reach = (int) Math.ceil(step < 1 ? REACH_IF_SLOWER : REACH * step);
        double[][] kernel = new double[(int) Math.ceil(PHASES / width) + 1][2 * reach];
        for (int phase = 0; phase < kernel.length; phase++) {
            double[] taps = kernel[phase];
            for (int j = 0; j < taps.length; j++) {
                double distance = j - reach + 1 - phase / (kernel.length - 1.0);
                double angle = Math.PI * distance / width;
                taps[j] = (angle == 0 ? 1 : Math.sin(angle) / angle) * Kaiser.at(distance / reach, BETA);
            }
            double sum = Arrays.stream(taps).sum();
            Arrays.setAll(taps, j -> taps[j] / sum);
        }
        return kernel;
    }
}

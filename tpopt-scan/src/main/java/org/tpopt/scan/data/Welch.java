package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;

/**
 * Welch's estimate by the median of half-overlapping Hann segments. The median shrugs off a glitch, but not a quarter
 * of the data being quiet, as in a file with tapered ends; so segments whose whole power is unusual are left out.
 *
 * <p>S(f) = 2 median |X(f)|^2 / (rate sum(w^2) bias), where sum(w^2) is 3/8 of the segment for Hann's window w.
 */
public final class Welch {
    private Welch() {}

    /** The spectrum in bins {@code low} to {@code high} of a segment, and zero elsewhere. Some run must hold one. */
    public static Spectrum estimate(
            double[] samples, List<SampleRun> runs, int segment, double rate, int low, int high) {
        double[] window = hann(segment);
        List<double[]> periodograms = new ArrayList<>();
        double[] buffer = new double[segment];
        for (SampleRun run : runs) {
            for (int at = run.from(); at + segment <= run.to(); at += segment / 2) {
                periodograms.add(periodogram(samples, at, window, buffer, low, high));
            }
        }
        List<double[]> usual = usual(periodograms);
        double scale = scale(segment, rate) / medianBias(usual.size());
        double[] frequencies = new double[segment / 2 + 1];
        double[] power = new double[frequencies.length];
        Arrays.setAll(frequencies, k -> k * rate / segment);
        double[] column = new double[usual.size()];
        for (int k = low; k <= high; k++) {
            power[k] = scale * median(usual, k - low, column);
        }
        return new Spectrum(frequencies, power);
    }

    /** The power in every bin but the two at the ends, of segments that were cut apart and laid end to end. */
    public static double[] ofSegments(double[] joined, int segment, double rate) {
        List<SampleRun> pieces = IntStream.range(0, joined.length / segment)
                .mapToObj(i -> new SampleRun(i * segment, (i + 1) * segment))
                .toList();
        return estimate(joined, pieces, segment, rate, 1, segment / 2 - 1).power();
    }

    static double[] hann(int size) {
        return IntStream.range(0, size)
                .mapToDouble(i -> 0.5 - 0.5 * Math.cos(2 * Math.PI * i / size))
                .toArray();
    }

    /** What turns the square of a bin under Hann's window into a density. */
    static double scale(int size, double rate) {
        return 2 / (rate * 0.375 * size);
    }

    private static double[] periodogram(double[] samples, int at, double[] window, double[] buffer, int low, int high) {
        for (int i = 0; i < window.length; i++) {
            buffer[i] = samples[at + i] * window[i];
        }
        RealFft.forward(buffer);
        double[] power = new double[high - low + 1];
        for (int k = low; k <= high; k++) {
            power[k - low] = buffer[2 * k] * buffer[2 * k] + buffer[2 * k + 1] * buffer[2 * k + 1];
        }
        return power;
    }

    private static List<double[]> usual(List<double[]> periodograms) {
        int bins = periodograms.get(0).length;
        // The shape only has to flatten the spectrum, for which a few segments are enough.
        int stride = Math.max(1, periodograms.size() / 15);
        List<double[]> some = IntStream.range(0, periodograms.size() / stride)
                .mapToObj(i -> periodograms.get(i * stride))
                .toList();
        double[] column = new double[some.size()];
        double[] flatten = new double[bins];
        Arrays.setAll(flatten, k -> 1 / Math.max(Double.MIN_NORMAL, median(some, k, column)));
        double[] levels =
                periodograms.stream().mapToDouble(p -> level(p, flatten)).toArray();
        double typical = Quantiles.of(levels, 0.5);
        double factor = 1 + Math.max(0.25, 6 / Math.sqrt(bins));
        List<double[]> usual = IntStream.range(0, levels.length)
                .filter(i -> levels[i] >= typical / factor && levels[i] <= typical * factor)
                .mapToObj(periodograms::get)
                .toList();
        return 2 * usual.size() > periodograms.size() ? usual : periodograms;
    }

    private static double level(double[] periodogram, double[] flatten) {
        double sum = 0;
        for (int k = 0; k < flatten.length; k++) {
            sum += periodogram[k] * flatten[k];
        }
        return sum;
    }

    private static double median(List<double[]> periodograms, int bin, double[] column) {
        for (int i = 0; i < column.length; i++) {
            column[i] = periodograms.get(i)[bin];
        }
        return Quantiles.select(column, column.length, column.length / 2);
    }

    /** The expected value of rank {@code count / 2} among {@code count} exponential draws of mean 1. */
    private static double medianBias(int count) {
        return IntStream.rangeClosed(0, count / 2)
                .mapToDouble(i -> 1.0 / (count - i))
                .sum();
    }
}

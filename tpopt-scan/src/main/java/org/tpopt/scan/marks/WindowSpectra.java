package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Welch;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.Warps;

/**
 * The spectra of one channel's differences, in windows on its marks and in windows between them. Both are on the grid of
 * a segment, and zero if there was no whole window.
 *
 * @param signal the mean on the marks, noise included
 * @param noise the median between them
 * @param marks how many that mean is over
 */
record WindowSpectra(double[] signal, double[] noise, int marks) {
    /** Windows of each kind that are looked at, at most. */
    private static final int MOST_WINDOWS = 400;

    /** With fewer windows than this between the marks, those on them count as noise too. */
    private static final int FEWEST_WINDOWS = 4;

    /** The windows on each side of a mark in which its noise is sought. */
    private static final int NEARBY_WINDOWS = 30;

    /** The share of a window that fades, at each end. More would hide a signal's onset. */
    private static final double TAPER_SHARE = 0.2;

    /** A longer estimate replaces a bin if it has under this share of it, which its own scatter seldom gives. */
    private static final double LEAK_SHARE = 0.8;

    /** Noise is taken no further under the greatest power than this, so that no gain is endless. */
    private static final double LEAST_POWER_SHARE = 1e-9;

    static WindowSpectra of(MarkedRecording recording, String channel, MarkLayout layout, Resampler resampler) {
        double seconds = layout.seconds();
        double[] marked = Arrays.stream(recording.times(channel))
                .map(time -> time - layout.before())
                .toArray();
        List<Interval> between = Intervals.difference(
                recording.around(Math.abs(layout.before()) + NEARBY_WINDOWS * seconds),
                Intervals.union(Arrays.stream(marked)
                        .mapToObj(start -> new Interval(start, start + seconds))
                        .toList()));
        double[] quiet = between.stream()
                .flatMapToDouble(
                        gap -> DoubleStream.iterate(gap.start(), at -> at + seconds <= gap.end(), at -> at + seconds))
                .toArray();
        Function<double[], List<double[]>> periodograms =
                starts -> IntStream.range(0, Math.min(MOST_WINDOWS, starts.length))
                        .mapToObj(i -> recording.read(
                                resampler,
                                channel,
                                starts[(int) ((long) i * starts.length / Math.min(MOST_WINDOWS, starts.length))],
                                layout.window(),
                                new ArrayList<>()))
                        .filter(window -> Double.isFinite(Warps.energy(window)))
                        .map(window -> periodogram(window, layout))
                        .toList();
        List<double[]> on = periodograms.apply(marked);
        List<double[]> off = new ArrayList<>(periodograms.apply(quiet));
        if (off.size() < FEWEST_WINDOWS) {
            off.addAll(on);
        }
        int bins = layout.segment() / 2 + 1;
        // A bin of a periodogram is exponential, so its median is log(2) of its mean. A mean of several has less bias.
        double bias = Math.pow(Math.log(2), Math.min(1, (double) layout.segment() / layout.window()));
        return new WindowSpectra(
                IntStream.range(0, bins)
                        .mapToDouble(k ->
                                on.stream().mapToDouble(one -> one[k]).average().orElse(0))
                        .toArray(),
                IntStream.range(0, bins)
                        .mapToDouble(k -> off.isEmpty()
                                ? 0
                                : Quantiles.of(
                                                off.stream()
                                                        .mapToDouble(one -> one[k])
                                                        .toArray(),
                                                0.5)
                                        / bias)
                        .toArray(),
                on.size());
    }

    /**
     * The same, with no more noise than some differences of a segment or more have. Power leaks in a short window from the high frequencies
     * of differences into the low ones, which would hide a signal's slow part.
     */
    WindowSpectra boundedBy(List<float[]> residuals, MarkLayout layout) {
        int segment = layout.segment();
        List<float[]> whole =
                residuals.stream().filter(series -> series.length > 0).toList();
        if (whole.size() < FEWEST_WINDOWS) {
            return this;
        }
        double[] joined = new double[whole.size() * segment];
        Arrays.setAll(joined, i -> whole.get(i / segment)[i % segment]);
        double[] power = Welch.ofSegments(joined, segment, layout.rate());
        return new WindowSpectra(
                signal,
                IntStream.range(0, noise.length)
                        .mapToDouble(k -> power[k] > 0 && power[k] < LEAK_SHARE * noise[k] ? power[k] : noise[k])
                        .toArray(),
                marks);
    }

    /** The channel, with a share of the signals' power counted as noise. */
    MarkedModel.Channel channel(String name, double rate, MarkLayout layout, double variation) {
        double least = Math.max(
                Double.MIN_NORMAL,
                LEAST_POWER_SHARE
                        * DoubleStream.concat(Arrays.stream(noise), Arrays.stream(signal))
                                .max()
                                .orElseThrow());
        double[] power = IntStream.range(0, noise.length)
                .mapToDouble(k -> least + noise[k] + variation * signal[k])
                .toArray();
        double background = IntStream.range(0, noise.length)
                .filter(k -> layout.band().contains(k * layout.rate() / layout.segment()))
                .mapToDouble(k -> (least + noise[k]) / power[k])
                .average()
                .orElse(1);
        return new MarkedModel.Channel(name, rate, power, background);
    }

    private static double[] periodogram(float[] window, MarkLayout layout) {
        double[] buffer = new double[Math.max(layout.segment(), RealFft.sizeFor(window.length))];
        double energy = 0;
        for (int i = 0; i < window.length; i++) {
            double inward = Math.min(i + 1, window.length - i) / (TAPER_SHARE * window.length);
            double taper = inward >= 1 ? 1 : 0.5 - 0.5 * Math.cos(Math.PI * inward);
            buffer[i] = window[i] * taper;
            energy += taper * taper;
        }
        RealFft.forward(buffer);
        int fine = buffer.length / layout.segment();
        double[] power = new double[layout.segment() / 2 + 1];
        for (int k = 0; k < buffer.length / 2; k++) {
            power[(k + fine / 2) / fine] += 2
                    * (buffer[2 * k] * buffer[2 * k] + buffer[2 * k + 1] * buffer[2 * k + 1])
                    / (layout.rate() * energy * fine);
        }
        return power;
    }
}

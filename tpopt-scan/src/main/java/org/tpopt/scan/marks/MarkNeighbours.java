package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Warps;

/** Takes out of each marked signal the others that overlap it, as far as they have been fitted. For one thread. */
final class MarkNeighbours {
    /** A signal is taken out for this share of a window beyond each end of its own, where it may have a tail. */
    private static final double TAIL_WINDOWS = 0.5;

    private final List<MarkedSignal> signals;
    private final double[] times;
    private final MarkedStretches stretches;
    private final MarkLayout layout;
    private final int tail;

    /** For each signal and channel, its fitted differences over its window and tails; none if it has not been fitted. */
    private final float[][][] fitted;

    /** For each signal, the squared SNR of those. */
    private final double[] energies;

    MarkNeighbours(List<MarkedSignal> signals, MarkedStretches stretches, MarkLayout layout) {
        this.signals = signals;
        this.stretches = stretches;
        this.layout = layout;
        times = signals.stream().mapToDouble(signal -> signal.mark().time()).toArray();
        tail = Math.min(layout.segment() / 2, (int) (TAIL_WINDOWS * layout.window()));
        fitted = new float[times.length][0][];
        energies = new double[times.length];
    }

    boolean anyOverlap() {
        return IntStream.range(0, times.length).anyMatch(this::overlaps);
    }

    private boolean overlaps(int signal) {
        return near(signal).findAny().isPresent();
    }

    private IntStream near(int signal) {
        return within(signal, layout.window() + tail).filter(other -> other != signal);
    }

    private IntStream within(int signal, int samples) {
        double reach = samples / layout.rate();
        return IntStream.range(
                Quantiles.firstFrom(times, times[signal] - reach), Quantiles.firstFrom(times, times[signal] + reach));
    }

    /** Takes a signal's differences as a template's mean has them, and its squared SNR. */
    void fit(int signal, float[][] differences, double squaredSnr) {
        fitted[signal] = Arrays.stream(differences)
                .map(series -> series.length == 0
                        ? series
                        : Warps.cut(series, layout.segment() / 2.0 - tail, layout.window() + 2 * tail))
                .toArray(float[][]::new);
        energies[signal] = squaredSnr;
    }

    /** A signal's differences, as a template's mean has them. */
    float[][] cleaned(int signal) {
        return without(signal, near(signal));
    }

    /** The same less every fitted signal in them, its own too. */
    float[][] residual(int signal) {
        return without(signal, within(signal, layout.padded()));
    }

    private float[][] without(int signal, IntStream others) {
        float[][] differences = stretches.cut(signals.get(signal));
        others.forEach(other -> {
            double later = (times[other] - times[signal]) * layout.rate();
            int whole = (int) Math.round(later);
            for (int c = 0; c < fitted[other].length; c++) {
                float[] piece = fitted[other][c];
                Warps.add(
                        -1,
                        Warps.cut(piece, whole - later, piece.length),
                        differences[c],
                        whole + layout.segment() / 2 - tail);
            }
        });
        return differences;
    }

    /** The squared SNR of the neighbours that are taken out of a signal. */
    double removed(int signal) {
        return near(signal).mapToDouble(other -> energies[other]).sum();
    }

    /** A copy that later fits do not change. */
    MarkNeighbours frozen() {
        MarkNeighbours copy = new MarkNeighbours(signals, stretches, layout);
        System.arraycopy(fitted, 0, copy.fitted, 0, fitted.length);
        System.arraycopy(energies, 0, copy.energies, 0, energies.length);
        return copy;
    }
}

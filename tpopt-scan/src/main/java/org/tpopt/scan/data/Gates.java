package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/** Takes loud glitches out of whitened data. Widths count samples, so they follow the model's band. */
final class Gates {
    /** Samples in a block whose loudness is judged, and the least that is zeroed on each side of a glitch. */
    private static final int BLOCK_SAMPLES = 64;

    /** A gate widens while the next block's mean square is this many times the noise's. */
    private static final double WIDENING_FACTOR = 3;

    /** Away from a signal, the whitening filter's ringing stays under this share of the signal's largest sample. */
    private static final double RINGING_SHARE = 0.05;

    private Gates() {}

    /**
     * Where the data were loud.
     *
     * @param gated what was zeroed or tapered
     * @param signals what was left
     */
    record Loud(List<Interval> gated, List<Interval> signals) {}

    /** Samples {@code first} to {@code last} are loud, with no block's pause, and {@code peak} the loudest. */
    private record Excursion(int first, int last, int peak) {}

    /** Where the whitening filter spreads a signal, and how loud it can be there. A gate there would cut the signal. */
    private record Ringing(Interval times, double height) {}

    /**
     * Zeroes the data around each sample beyond {@code sigmas} standard deviations, for as long as they stay loud, unless
     * it is part of a signal, or {@code sigmas} is 0.
     */
    static Loud apply(Whitened data, double sigmas, SignalFinder finder) {
        float[] samples = data.samples();
        double variance = data.whitener().variance();
        float limit = sigmas == 0 ? Float.POSITIVE_INFINITY : (float) (sigmas * Math.sqrt(variance));
        int widest = data.whitener().segment() / 2;
        List<Interval> gates = new ArrayList<>();
        List<Interval> signals = new ArrayList<>();
        List<Ringing> ringing = new ArrayList<>();
        for (Excursion loud : loudestFirst(samples, limit)) {
            double time = data.time(loud.peak());
            double height = Math.abs(samples[loud.peak()]);
            if (height <= limit
                    || signals.stream().anyMatch(signal -> signal.contains(time))
                    || ringing.stream().anyMatch(near -> near.times.contains(time) && height < near.height)) {
                continue;
            }
            Optional<Interval> signal = finder.signalAt(data, loud.peak());
            if (signal.isPresent()) {
                signals.add(signal.get());
                ringing.add(new Ringing(
                        Intervals.widen(signal.get(), data.whitener().spread()), RINGING_SHARE * height));
                continue;
            }
            int from = loud.first() - BLOCK_SAMPLES;
            int to = loud.last() + BLOCK_SAMPLES;
            while (loud.first() - from < widest
                    && meanSquare(samples, from - BLOCK_SAMPLES) > WIDENING_FACTOR * variance) {
                from -= BLOCK_SAMPLES;
            }
            while (to - loud.last() < widest && meanSquare(samples, to) > WIDENING_FACTOR * variance) {
                to += BLOCK_SAMPLES;
            }
            zero(samples, from, to);
            gates.add(new Interval(data.time(from - BLOCK_SAMPLES), data.time(to + BLOCK_SAMPLES)));
        }
        return new Loud(Intervals.union(gates), Intervals.union(signals));
    }

    /** Zeroes the samples in some times, in place, and returns data in which no peak is sought there. */
    static Whitened without(Whitened data, List<Interval> vetoed) {
        Interval all = new Interval(data.time(0), data.time(data.samples().length));
        List<Interval> own = Intervals.intersection(vetoed, List.of(all));
        own.forEach(times ->
                zero(data.samples(), (int) data.sample(times.start()), (int) Math.ceil(data.sample(times.end()))));
        return new Whitened(
                data.start(),
                data.samples(),
                Intervals.difference(data.usable(), own),
                data.spectrum(),
                data.whitener());
    }

    /** A signal may be loud several times, and only its loudest part tells what it is. */
    private static List<Excursion> loudestFirst(float[] samples, float limit) {
        List<Excursion> found = new ArrayList<>();
        for (int at = nextBeyond(samples, 0, limit); at < samples.length; ) {
            int peak = at;
            int last = at;
            for (int i = at; i < Math.min(samples.length, last + BLOCK_SAMPLES); i++) {
                last = Math.abs(samples[i]) > limit ? i : last;
                peak = Math.abs(samples[i]) > Math.abs(samples[peak]) ? i : peak;
            }
            found.add(new Excursion(at, last, peak));
            at = nextBeyond(samples, last + 1, limit);
        }
        found.sort(Comparator.comparingDouble(loud -> -Math.abs(samples[loud.peak()])));
        return found;
    }

    private static int nextBeyond(float[] samples, int from, float limit) {
        int at = from;
        while (at < samples.length && Math.abs(samples[at]) <= limit) {
            at++;
        }
        return at;
    }

    private static double meanSquare(float[] samples, int from) {
        double sum = 0;
        for (int i = Math.max(0, from); i < Math.min(samples.length, from + BLOCK_SAMPLES); i++) {
            sum += (double) samples[i] * samples[i];
        }
        return sum / BLOCK_SAMPLES;
    }

    private static void zero(float[] samples, int from, int to) {
        for (int i = Math.max(0, from - BLOCK_SAMPLES); i < Math.min(samples.length, to + BLOCK_SAMPLES); i++) {
            int outside = Math.max(from - i, i - to);
            samples[i] =
                    outside <= 0 ? 0 : (float) (samples[i] * (0.5 - 0.5 * Math.cos(Math.PI * outside / BLOCK_SAMPLES)));
        }
    }
}

package org.tpopt.scan.condition;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/** Takes loud glitches out of whitened data. Widths count samples, so they follow the model's band. */
final class Gates {
    /** Samples in a block whose loudness is judged, and the least that is zeroed on each side of a glitch. */
    private static final int BLOCK = 64;

    /** A gate widens while the next block's mean square is this many times the noise's. */
    private static final double STILL_LOUD = 3;

    private Gates() {}

    /**
     * Zeroes the data around each sample beyond {@code sigmas} standard deviations, for as long as they stay loud.
     *
     * @param signal says, of the loudest sample of an excursion, whether it is a signal and so must stay
     * @return what was zeroed or tapered
     */
    static List<Interval> apply(Whitened data, double sigmas, IntPredicate signal) {
        float[] samples = data.samples();
        double variance = data.whitener().variance();
        float limit = (float) (sigmas * Math.sqrt(variance));
        int widest = data.whitener().segment() / 2;
        List<Interval> gates = new ArrayList<>();
        for (int at = nextBeyond(samples, 0, limit); at < samples.length; ) {
            int peak = at;
            int last = at;
            for (int i = at; i < Math.min(samples.length, last + BLOCK); i++) {
                last = Math.abs(samples[i]) > limit ? i : last;
                peak = Math.abs(samples[i]) > Math.abs(samples[peak]) ? i : peak;
            }
            if (!signal.test(peak)) {
                int from = at - BLOCK;
                int to = last + BLOCK;
                while (at - from < widest && meanSquare(samples, from - BLOCK) > STILL_LOUD * variance) {
                    from -= BLOCK;
                }
                while (to - last < widest && meanSquare(samples, to) > STILL_LOUD * variance) {
                    to += BLOCK;
                }
                zero(samples, from, to);
                gates.add(new Interval(data.time(from - BLOCK), data.time(to + BLOCK)));
            }
            at = nextBeyond(samples, last + 1, limit);
        }
        return Intervals.union(gates);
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
        for (int i = Math.max(0, from); i < Math.min(samples.length, from + BLOCK); i++) {
            sum += (double) samples[i] * samples[i];
        }
        return sum / BLOCK;
    }

    private static void zero(float[] samples, int from, int to) {
        for (int i = Math.max(0, from - BLOCK); i < Math.min(samples.length, to + BLOCK); i++) {
            int outside = Math.max(from - i, i - to);
            samples[i] = outside <= 0 ? 0 : (float) (samples[i] * (0.5 - 0.5 * Math.cos(Math.PI * outside / BLOCK)));
        }
    }
}

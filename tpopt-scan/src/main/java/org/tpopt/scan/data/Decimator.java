package org.tpopt.scan.data;

import java.io.IOException;
import java.util.Arrays;
import org.tpopt.api.Recording;
import org.tpopt.scan.dsp.Kaiser;

/** Reads a recording at its rate divided by a power of two, piece by piece, through half-band filters with no delay. */
final class Decimator {
    /** Output samples on each side that a bad input sample can spoil. */
    static final int REACH = 40;

    private static final int SAMPLES_PER_READ = 1 << 20;

    /** The odd taps on one side. Only the last halving needs a sharp edge. Both stop 80 dB. */
    private static final double[] SHARP = halfBand(22);

    private static final double[] GENTLE = halfBand(5);

    private Decimator() {}

    /**
     * Output samples {@code first} onward; sample i is at input sample {@code i << halvings}. NaN outside the input.
     */
    static double[] read(Recording recording, int halvings, long first, int count) throws IOException {
        if (halvings == 0) {
            double[] out = new double[count];
            readPadded(recording, first, count, out);
            return out;
        }
        int reach = 0;
        for (int stage = 0; stage < halvings; stage++) {
            reach += (2 * taps(stage, halvings).length - 1) << stage;
        }
        int step = Math.min(count, Math.max(64, SAMPLES_PER_READ >> halvings));
        double[] buffer = new double[((step - 1) << halvings) + 1 + 2 * reach];
        double[] out = new double[count];
        for (int done = 0; done < count; done += step) {
            int length = ((Math.min(step, count - done) - 1) << halvings) + 1 + 2 * reach;
            readPadded(recording, ((first + done) << halvings) - reach, length, buffer);
            for (int stage = 0; stage < halvings; stage++) {
                length = halve(buffer, length, taps(stage, halvings));
            }
            System.arraycopy(buffer, 0, out, done, length);
        }
        return out;
    }

    private static double[] taps(int stage, int halvings) {
        return stage == halvings - 1 ? SHARP : GENTLE;
    }

    private static void readPadded(Recording recording, long first, int count, double[] into) throws IOException {
        int from = (int) Math.min(count, Math.max(0, -first));
        int to = (int) Math.max(from, Math.min(count, recording.length() - first));
        Arrays.fill(into, 0, from, Double.NaN);
        Arrays.fill(into, to, count, Double.NaN);
        if (to > from) {
            recording.read(first + from, to - from, into, from);
        }
    }

    /** In place: an output never overwrites a sample that a later output needs. Returns the outputs' count. */
    private static int halve(double[] samples, int length, double[] taps) {
        int reach = 2 * taps.length - 1;
        int count = (length - 2 * reach + 1) / 2;
        for (int i = 0; i < count; i++) {
            samples[i] = filterAt(samples, reach + 2 * i, taps);
        }
        return count;
    }

    private static double filterAt(double[] samples, int centre, double[] taps) {
        double sum = 0.5 * samples[centre];
        for (int j = 0; j < taps.length; j++) {
            sum += taps[j] * (samples[centre - 2 * j - 1] + samples[centre + 2 * j + 1]);
        }
        return sum;
    }

    /** A sinc under Kaiser's window, for a stopband of 80 dB. */
    private static double[] halfBand(int count) {
        double[] taps = new double[count];
        double sum = 0;
        for (int j = 0; j < count; j++) {
            double n = 2.0 * j + 1;
            double place = n / (2 * count);
            taps[j] = Math.sin(Math.PI * n / 2) / n * Kaiser.at(place, 7.86);
            sum += taps[j];
        }
        double scale = 0.25 / sum;
        return Arrays.stream(taps).map(tap -> tap * scale).toArray();
    }
}

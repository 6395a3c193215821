package org.tpopt.scan.marks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.api.Recording;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.CheckedRecording;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.data.SampleClock;
import org.tpopt.scan.data.SampleRun;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanRecording;
import org.tpopt.scan.dsp.SincInterpolator;

/**
 * Reads channels of any rate onto one grid of times. It gives the differences of successive
 * samples, which have no offset and less of the slow swings that would leak into the band. Safe for many threads.
 */
final class Resampler {
    private static final int SAMPLES_PER_READ = 1 << 17;

    /** A gap of this many steps of the grid, or less, is bridged by a straight line. */
    private static final double BRIDGED_STEPS = 2;

    /** See {@link CheckedRecording}. In white noise it is a value of about 40 standard deviations. */
    private static final double FILL_JUMP_FACTOR = 12;

    private final double rate;
    private final OpenInputs inputs;
    private final Map<Double, SincInterpolator> sincs = new ConcurrentHashMap<>();

    Resampler(double rate, OpenInputs inputs) {
        this.rate = rate;
        this.inputs = inputs;
    }

    /**
     * The differences at {@code count} times from {@code start}; NaN where the channel is missing or constant.
     *
     * @param problems gains a message for each file that fails
     * @param caveats gains the faults of the samples
     */
    float[] differences(
            List<Span> stretches, double start, int count, Collection<String> problems, List<Caveat> caveats) {
        float[] differences = new float[count];
        Arrays.fill(differences, Float.NaN);
        for (Span stretch : stretches) {
            SpanRecording recording = new SpanRecording(stretch, inputs);
            CheckedRecording checked = new CheckedRecording(recording, FILL_JUMP_FACTOR);
            List<Span.Piece> pieces = stretch.pieces();
            int first = 0;
            for (int i = 0; i < pieces.size(); i++) {
                SampleClock clock = pieces.get(i).clock();
                boolean last = i + 1 == pieces.size();
                // A clock holds until the next piece that has another begins.
                if (last || !pieces.get(i + 1).clock().equals(clock)) {
                    int end = last
                            ? count
                            : within(
                                    count,
                                    Math.ceil((stretch.time(pieces.get(i + 1).from()) - start) * rate));
                    try {
                        fill(
                                differences,
                                new SampleRun(first, end),
                                stretch,
                                checked,
                                clock.sample(start),
                                clock.rate() / rate);
                    } catch (IOException e) {
                        throw new UncheckedIOException(e);
                    }
                    first = end;
                }
            }
            problems.addAll(recording.problems());
            caveats.addAll(checked.caveats());
        }
        return differences;
    }

    private static int within(int count, double index) {
        return (int) Math.max(0, Math.min(count, index));
    }

    /** Difference i is of the values at sample {@code origin + i * step} of the stretch, and a step before. */
    private void fill(
            float[] differences, SampleRun wanted, Span stretch, Recording recording, double origin, double step)
            throws IOException {
        // The sinc's table grows with the step, so it is not made for a recording that is too short to need it.
        if (stretch.to() - stretch.from() < step) {
            return;
        }
        SincInterpolator sinc = sincs.computeIfAbsent(step, SincInterpolator::new);
        int first = Math.max(
                wanted.from(), within(wanted.to(), Math.ceil((stretch.from() + sinc.reach() - origin) / step) + 1));
        int end = Math.max(first, within(wanted.to(), Math.floor((stretch.to() - 1 - sinc.reach() - origin) / step)));
        int batch = (int) Math.max(16, SAMPLES_PER_READ / step);
        // A little more is read, to see a constant stretch that begins near an end.
        int more = sinc.reach() + SampleRun.FLAT_SAMPLES;
        double[] samples =
                new double[end == first ? 0 : (int) ((Math.min(batch, end - first) + 1) * step) + 2 * more + 2];
        float[] centred = new float[samples.length];
        for (int at = first; at < end; at += batch) {
            int size = Math.min(batch, end - at);
            long from = Math.max(stretch.from(), (long) (origin + (at - 1) * step) - more);
            int count = (int) (Math.min(stretch.to(), (long) (origin + (at + size) * step) + more) - from);
            recording.read(from, count, samples, 0);
            if (!centre(samples, count, centred) || SampleRun.mayBeFlat(samples, count)) {
                centre(
                        blankedOrBridged(Arrays.copyOf(samples, count), Math.max(1, BRIDGED_STEPS * step)),
                        count,
                        centred);
            }
            float[] values = sinc.values(centred, origin - from + (at - 1) * step, size + 1);
            for (int i = 0; i < size; i++) {
                differences[at + i] = values[i + 1] - values[i];
            }
        }
    }

    /** Takes out the first finite sample, since an offset would use up a float's digits. Returns whether all are finite. */
    private static boolean centre(double[] samples, int count, float[] out) {
        double offset = Arrays.stream(samples, 0, count)
                .filter(Double::isFinite)
                .findFirst()
                .orElse(0);
        boolean finite = true;
        for (int i = 0; i < count; i++) {
            out[i] = (float) (samples[i] - offset);
            finite &= Math.abs(out[i]) <= Float.MAX_VALUE;
        }

        return finite;
    }

    private static double[] blankedOrBridged(double[] samples, double slight) {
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
        return samples;
    }
}

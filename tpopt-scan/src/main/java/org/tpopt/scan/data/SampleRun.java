package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.List;
import org.tpopt.scan.Interval;

/** Samples {@code from} up to {@code to}. */
public record SampleRun(int from, int to) {
    /** Equal samples in a row that mark a filled or dead stretch. */
    public static final int FLAT_SAMPLES = 64;

    public int length() {
        return to - from;
    }

    /** Overwrites it with the straight line between the samples beside it. */
    public void bridge(double[] samples) {
        for (int at = from; at < to; at++) {
            samples[at] = samples[from - 1] + (samples[to] - samples[from - 1]) * (at - from + 1) / (length() + 1);
        }
    }

    /** Without some samples at each end. */
    public SampleRun inset(int samples) {
        return new SampleRun(from + samples, to - samples);
    }

    /** Its times, if sample 0 is at {@code start}. */
    Interval times(double start, double rate) {
        return new Interval(start + from / rate, start + to / rate);
    }

    /**
     * The runs that are finite and not flat.
     *
     * @param reach samples beside a flat stretch that a filter has spoilt
     */
    public static List<SampleRun> find(double[] samples, int reach) {
        return find(samples, reach, FLAT_SAMPLES);
    }

    /** The runs that are finite, flat or not. */
    static List<SampleRun> finite(double[] samples) {
        return find(samples, 0, Integer.MAX_VALUE);
    }

    /** The same in single precision. */
    public static List<SampleRun> finite(float[] samples) {
        List<SampleRun> runs = new ArrayList<>();
        for (int from = 0, to = 0; from < samples.length; from = ++to) {
            while (to < samples.length && Float.isFinite(samples[to])) {
                to++;
            }
            if (to > from) {
                runs.add(new SampleRun(from, to));
            }
        }
        return runs;
    }

    /** Whether some may be in a flat stretch: a quick look, since most samples are not. */
    public static boolean mayBeFlat(double[] samples, int count) {
        for (int i = FLAT_SAMPLES / 2; i < count; i += FLAT_SAMPLES / 2) {
            if (samples[i] == samples[i - FLAT_SAMPLES / 2]
                    && samples[i] == samples[i - FLAT_SAMPLES / 4]
                    && samples[i] == samples[i - 1]
                    && samples[i] == samples[i - 2]) {
                return true;
            }
        }
        return false;
    }

    /** What is left of some runs without the gaps that lie in them. Both are in order. */
    static List<SampleRun> without(List<SampleRun> runs, List<SampleRun> gaps) {
        List<SampleRun> left = new ArrayList<>();
        int next = 0;
        for (SampleRun run : runs) {
            int from = run.from;
            for (; next < gaps.size() && gaps.get(next).from < run.to; next++) {
                left.add(new SampleRun(from, gaps.get(next).from));
                from = gaps.get(next).to;
            }
            left.add(new SampleRun(from, run.to));
        }
        left.removeIf(run -> run.length() <= 0);
        return left;
    }

    private static List<SampleRun> find(double[] samples, int reach, int flat) {
        List<SampleRun> runs = new ArrayList<>();
        int from = 0;
        int at = 0;
        while (at < samples.length) {
            int end = endOfEqual(samples, at);
            boolean finite = Double.isFinite(samples[at]);
            if (!finite || end - at >= flat) {
                int spoilt = finite ? reach : 0;
                if (at - spoilt > from) {
                    runs.add(new SampleRun(from, at - spoilt));
                }
                from = Math.max(from, end + spoilt);
            }
            at = end;
        }
        if (samples.length > from) {
            runs.add(new SampleRun(from, samples.length));
        }
        return runs;
    }

    private static int endOfEqual(double[] samples, int at) {
        int end = at + 1;
        while (end < samples.length && samples[end] == samples[at]) {
            end++;
        }
        return end;
    }
}

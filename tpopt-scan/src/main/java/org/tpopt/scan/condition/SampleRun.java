package org.tpopt.scan.condition;

import java.util.ArrayList;
import java.util.List;

/** Usable samples {@code from} up to {@code to}. */
record SampleRun(int from, int to) {
    /** Equal samples in a row that mark a filled or dead stretch. */
    private static final int FLAT = 64;

    int length() {
        return to - from;
    }

    /**
     * The runs that are finite and not flat.
     *
     * @param reach samples beside a flat stretch that a filter has spoilt
     */
    static List<SampleRun> find(double[] samples, int reach) {
        List<SampleRun> runs = new ArrayList<>();
        int from = 0;
        int at = 0;
        while (at < samples.length) {
            int end = endOfEqual(samples, at);
            boolean finite = Double.isFinite(samples[at]);
            if (!finite || end - at >= FLAT) {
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

package org.tpopt.scan.data;

/** An eighth-order Butterworth high-pass, run forward and backward so that it delays nothing. */
final class HighPass {

    /** Of the second order each. Seismic noise is many orders of magnitude above the band, so the edge must be steep. */
    private static final int SECTIONS = 4;

    /** Cycles of the cut-off in which the filter forgets how it was started. */
    private static final int SETTLING_CYCLES = 16;

    private final double[] gain = new double[SECTIONS];
    private final double[] first = new double[SECTIONS];
    private final double[] second = new double[SECTIONS];
    private final int settling;

    /** Takes the cut-off as a fraction of the rate. */
    HighPass(double cutOff) {
        double k = Math.tan(Math.PI * cutOff);
        for (int s = 0; s < SECTIONS; s++) {
            double damping = 2 * Math.sin(Math.PI * (2 * s + 1) / (4 * SECTIONS));
            gain[s] = 1 / (1 + damping * k + k * k);
            first[s] = 2 * (k * k - 1) * gain[s];
            second[s] = (1 - damping * k + k * k) * gain[s];
        }
        settling = (int) Math.min(1 << 24, SETTLING_CYCLES / cutOff);
    }

    /** Filters a run in place, continuing it at each end by reflection through the end point. */
    void apply(double[] samples, SampleRun run) {
        int pad = Math.min(settling, run.length() - 1);
        double[] padded = new double[run.length() + 2 * pad];
        System.arraycopy(samples, run.from(), padded, pad, run.length());
        int last = pad + run.length() - 1;
        for (int i = 1; i <= pad; i++) {
            padded[pad - i] = 2 * padded[pad] - padded[pad + i];
            padded[last + i] = 2 * padded[last] - padded[last - i];
        }
        for (int s = 0; s < SECTIONS; s += 2) {
            twoSections(padded, 0, 1, s);
            twoSections(padded, padded.length - 1, -1, s);
        }
        System.arraycopy(padded, pad, samples, run.from(), run.length());
    }

    /** Two sections in one loop, so that the processor overlaps their recurrences. */
    private void twoSections(double[] x, int start, int direction, int s) {
        double x1 = x[start];
        double x2 = x1;
        double y1 = 0;
        double y2 = 0;
        double z1 = 0;
        double z2 = 0;
        for (int n = 0, i = start; n < x.length; n++, i += direction) {
            double y = gain[s] * (x[i] - 2 * x1 + x2) - second[s] * y2 - first[s] * y1;
            double z = gain[s + 1] * (y - 2 * y1 + y2) - second[s + 1] * z2 - first[s + 1] * z1;
            x2 = x1;
            x1 = x[i];
            y2 = y1;
            y1 = y;
            z2 = z1;
            z1 = z;
            x[i] = z;
        }
    }
}

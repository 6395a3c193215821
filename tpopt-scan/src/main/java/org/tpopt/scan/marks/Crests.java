package org.tpopt.scan.marks;

/**
 * Places the peaks of a correlation between its samples. Near a peak it is a sinusoid, whose step w in phase shows in y(-1) +
 * y(1) = 2 cos(w) y(0). A parabola would fall short of it by over 1%.
 */
final class Crests {
    /** Of the step. Nearer to the Nyquist frequency, three samples say little of a sinusoid. */
    private static final double LEAST_COSINE = -0.9;

    private static final double MOST_COSINE = 0.99999;

    private Crests() {}

    /** A series at a sample, or the height of its crest if that is a positive peak: samples can miss a crest by more than it differs from the next. */
    static double height(double[] series, int at) {
        double value = series[at];
        if (at == 0 || at + 1 == series.length || value <= Math.max(0, Math.max(series[at - 1], series[at + 1]))) {
            return value;
        }
        return value / Math.cos(step((series[at - 1] + series[at + 1]) / (2 * value)) * offset(series, at));
    }

    /** The samples from a peak of either sign to its crest, which are at most one. */
    static double offset(double[] series, int at) {
        if (at == 0 || at + 1 == series.length || series[at] == 0) {
            return 0;
        }
        double step = step((series[at - 1] + series[at + 1]) / (2 * series[at]));
        double offset = Math.atan((series[at + 1] - series[at - 1]) / (2 * Math.sin(step) * series[at])) / step;
        return Math.max(-1, Math.min(1, offset));
    }

    /** The weights of three samples that give the value at an offset from the middle one, for series that turn as this complex one does. */
    static double[] taps(double[] re, double[] im, double offset) {
        double step = step((re[1] * (re[0] + re[2]) + im[1] * (im[0] + im[2]))
                / (2 * (re[1] * re[1] + im[1] * im[1]) + Double.MIN_NORMAL));
        double odd = Math.sin(step * offset) / (2 * Math.sin(step));
        double even = (1 - Math.cos(step * offset)) / (2 - 2 * Math.cos(step));
        return new double[] {even - odd, 1 - 2 * even, even + odd};
    }

    private static double step(double cosine) {
        return Math.acos(Math.max(LEAST_COSINE, Math.min(MOST_COSINE, cosine)));
    }
}

package org.tpopt.scan.family;

import org.tpopt.scan.dsp.Band;

/** The rising frequencies, four or more, at which smooth curves are known. A cubic gives a curve between them. */
public record FrequencyGrid(double[] hertz) {
    /** What reads any curve at some other frequencies: for each, four neighbours and their Lagrange weights. */
    public record Stencil(int[] first, double[] weights) {
        public int size() {
            return first.length;
        }

        /** At frequency {@code i}, of the curve whose values start at {@code offset}. */
        public double at(int i, float[] values, int offset) {
            int k = offset + first[i];
            return weights[4 * i] * values[k]
                    + weights[4 * i + 1] * values[k + 1]
                    + weights[4 * i + 2] * values[k + 2]
                    + weights[4 * i + 3] * values[k + 3];
        }
    }

    public int size() {
        return hertz.length;
    }

    /** Takes rising frequencies. Beyond the grid a curve keeps its last value. */
    public Stencil stencil(double[] wanted) {
        int[] first = new int[wanted.length];
        double[] weights = new double[4 * wanted.length];
        int k = 0;
        for (int i = 0; i < wanted.length; i++) {
            double f = Math.max(hertz[0], Math.min(hertz[size() - 1], wanted[i]));
            while (k + 4 < size() && hertz[k + 2] < f) {
                k++;
            }
            first[i] = k;
            for (int a = 0; a < 4; a++) {
                double weight = 1;
                for (int b = 0; b < 4; b++) {
                    weight *= a == b ? 1 : (f - hertz[k + b]) / (hertz[k + a] - hertz[k + b]);
                }
                weights[4 * i + a] = weight;
            }
        }
        return new Stencil(first, weights);
    }

    /**
     * The seconds by which each frequency comes before the peak, by stationary phase: (d phase / df) / 2 pi, from the
     * parabola through three neighbours.
     */
    public float[] leads(float[] phase, int offset) {
        float[] leads = new float[size()];
        for (int k = 0; k < size(); k++) {
            int m = Math.max(1, Math.min(size() - 2, k));
            double below = (phase[offset + m] - (double) phase[offset + m - 1]) / (hertz[m] - hertz[m - 1]);
            double above = (phase[offset + m + 1] - (double) phase[offset + m]) / (hertz[m + 1] - hertz[m]);
            double bend = (above - below) / (hertz[m + 1] - hertz[m - 1]);
            leads[k] = (float) ((below + bend * (2 * hertz[k] - hertz[m] - hertz[m - 1])) / (2 * Math.PI));
        }
        return leads;
    }

    /** The hertz of the band that each frequency stands for. */
    public double[] widths(Band band) {
        double[] widths = new double[size()];
        for (int k = 0; k < size(); k++) {
            double from = (hertz[Math.max(0, k - 1)] + hertz[k]) / 2;
            double to = (hertz[k] + hertz[Math.min(size() - 1, k + 1)]) / 2;
            widths[k] = Math.max(0, Math.min(to, band.high()) - Math.max(from, band.low()));
        }
        return widths;
    }
}

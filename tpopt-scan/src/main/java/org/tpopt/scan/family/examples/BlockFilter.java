package org.tpopt.scan.family.examples;

import org.tpopt.scan.family.Waveform;

/**
 * A whitened template on the frequency grid of a block, cut to the band that a lower rate can hold. Correlating with it
 * gives the complex SNR, shifted down in frequency by {@code firstBin}, at every {@code decimation}-th sample.
 *
 * @param values plain complex, {@code block / decimation} of them
 * @param held the fraction of the template's squared SNR that is in that band
 */
record BlockFilter(int decimation, int firstBin, float[] values, double held) {
    /** The band starts at a multiple of its width divided by this, which is the grid that charts are fitted on. */
    static final int GRID = 128;

    /** The most by which a filter's rate is lowered. A block's margins are its multiples. */
    static final int MAX_DECIMATION = 32;

    /** The least share of the squared SNR in an anchor's band. Less lowers the rate, and blurs peaks. */
    private static final double HELD_SHARE = 0.85;

    /** The same where anchors are so few that a higher rate costs little. */
    private static final double OVERSAMPLED_HELD_SHARE = 0.98;

    /** Samples in the inverse of the bandwidth; with fewer, a peak would be lost between two of them. */
    private static final double SAMPLES_PER_PEAK = 3.6;

    int size() {
        return values.length / 2;
    }

    /** The filter at the recording's own rate. */
    static BlockFilter full(Waveform waveform, float[] weights, double rate, int block) {
        return cut(waveform.unit(0, rate / block, weights), 1, 0, block, 1);
    }

    /**
     * The filter at the lowest rate that holds most of its band, or if {@code oversampled} nearly all, twice as finely.
     */
    static BlockFilter slowest(Waveform waveform, float[] weights, double rate, int block, boolean oversampled) {
        double least = oversampled ? OVERSAMPLED_HELD_SHARE : HELD_SHARE;
        double sampling = oversampled ? 2 * SAMPLES_PER_PEAK : SAMPLES_PER_PEAK;
        float[] whitened = waveform.unit(0, rate / block, weights);
        int bins = weights.length;
        double[][] sums = runningMoments(whitened);
        for (int decimation = Math.min(MAX_DECIMATION, block / GRID); decimation > 1; decimation /= 2) {
            int size = block / decimation;
            int best = 0;
            for (int first = 0; first < bins; first += size / GRID) {
                if (between(sums[0], first, size) > between(sums[0], best, size)) {
                    best = first;
                }
            }
            double power = between(sums[0], best, size);
            double mean = between(sums[1], best, size) / power;
            double bandwidth = Math.sqrt(Math.max(0, between(sums[2], best, size) / power - mean * mean));
            if (power >= least * sums[0][bins] && sampling * bandwidth <= size) {
                return cut(whitened, decimation, best, block, power / sums[0][bins]);
            }
        }
        return cut(whitened, 1, 0, block, 1);
    }

    private static double[][] runningMoments(float[] values) {
        int bins = values.length / 2;
        double[][] sums = new double[3][bins + 1];
        for (int k = 0; k < bins; k++) {
            double power = values[2 * k] * values[2 * k] + values[2 * k + 1] * values[2 * k + 1];
            sums[0][k + 1] = sums[0][k] + power;
            sums[1][k + 1] = sums[1][k] + power * k;
            sums[2][k + 1] = sums[2][k] + power * k * k;
        }
        return sums;
    }

    private static double between(double[] running, int first, int count) {
        return running[Math.min(running.length - 1, first + count)] - running[first];
    }

    private static BlockFilter cut(float[] whitened, int decimation, int first, int block, double held) {
        float[] values = new float[2 * (block / decimation)];
        int count = Math.min(values.length, whitened.length - 2 * first);
        double energy = 0;
        for (int i = 0; i < count; i++) {
            energy += (double) whitened[2 * first + i] * whitened[2 * first + i];
        }
        // Each bin of unit white noise has variance block.
        double scale = energy > 0 ? Math.sqrt(2 / (block * energy)) : 0;
        for (int i = 0; i < count; i++) {
            values[i] = (float) (whitened[2 * first + i] * scale);
        }
        return new BlockFilter(decimation, first, values, held);
    }
}

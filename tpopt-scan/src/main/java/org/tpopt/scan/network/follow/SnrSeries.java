package org.tpopt.scan.network.follow;

/**
 * The complex SNRs of some templates in one instrument, at the lags from {@code -reach} to {@code reach} around a time.
 *
 * @param values for each template, plain complex
 * @param sigmaSquared for each template, of the part of it that has data
 */
record SnrSeries(int reach, float[][] values, double[] sigmaSquared) {
    /** What an instrument with no data there would give. */
    SnrSeries silenced() {
        return new SnrSeries(reach, new float[values.length][values[0].length], new double[values.length]);
    }

    float re(int template, int lag) {
        return values[template][2 * (lag + reach)];
    }

    float im(int template, int lag) {
        return values[template][2 * (lag + reach) + 1];
    }

    /** |z|^2 / 2: the log likelihood ratio of that template, at its best amplitude and phase. */
    float energy(int template, int lag) {
        return (re(template, lag) * re(template, lag) + im(template, lag) * im(template, lag)) / 2;
    }

    /** The lag with the most energy among those within {@code width} of {@code middle}. */
    int loudest(int template, int middle, int width) {
        int best = middle;
        float most = -1;
        for (int lag = middle - width; lag <= middle + width; lag++) {
            float energy = energy(template, lag);
            if (energy > most) {
                most = energy;
                best = lag;
            }
        }
        return best;
    }

    /**
     * For each lag from {@code -inner} to {@code inner}, adds the most energy within the rest of the reach around it.
     */
    void addLoudest(int template, int inner, double[] sums, int offset) {
        float[] most = new float[2 * reach + 1];
        for (int i = 0; i < most.length; i++) {
            most[i] = energy(template, i - reach);
        }
        // Each pass doubles the run of lags that an entry stands for.
        int width = 2 * (reach - inner) + 1;
        for (int run = 1; run < width; ) {
            int step = Math.min(run, width - run);
            run += step;
            for (int i = 0; i + run <= most.length; i++) {
                most[i] = Math.max(most[i], most[i + step]);
            }
        }
        for (int i = 0; i <= 2 * inner; i++) {
            sums[offset + i] += most[i];
        }
    }
}

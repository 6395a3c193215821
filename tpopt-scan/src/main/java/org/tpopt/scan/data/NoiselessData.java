package org.tpopt.scan.data;

import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;

/** Tells a recording of signals that were simulated with no noise, in which zeros and quiet stretches are no gaps. */
final class NoiselessData {

    /** Samples in a block whose spectrum is judged. A chirp crosses only part of the band in so few. */
    private static final int BLOCK_SAMPLES = 256;

    /**
     * The quantile of a block's power, over frequency, that shows noise: that fills the whole band, and a chirp does
     * not.
     */
    private static final double QUANTILE = 0.85;

    /** The blocks in a row that must show noise. A merger fills the band for fewer. */
    private static final int NOISY_BLOCKS = 4;

    /** The least power that counts as noise, relative to the given PSD. */
    private static final double LEAST_NOISE_SHARE = 0.05;

    private NoiselessData() {}

    /** Whether the samples hold something, but nothing like the noise of a spectrum. */
    static boolean areIn(double[] samples, SpanLayout layout, Band band, Spectrum given) {
        ShortSpectra spectra = new ShortSpectra(BLOCK_SAMPLES, layout.rate(), band, Optional.of(given));
        boolean something = false;
        for (SampleRun run : SampleRun.finite(samples)) {
            int inARow = 0;
            for (int block = 0; block < spectra.blocks(run); block++) {
                double level = spectra.level(samples, run, block, QUANTILE);
                something |= level > 0;
                inARow = level > LEAST_NOISE_SHARE ? inARow + 1 : 0;
                if (inARow == Math.min(NOISY_BLOCKS, spectra.blocks(run))) {
                    return false;
                }
            }
        }
        return something;
    }
}

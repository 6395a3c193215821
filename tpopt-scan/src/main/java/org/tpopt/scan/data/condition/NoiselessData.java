package org.tpopt.scan.data.condition;

import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.data.read.SpanLayout;
import org.tpopt.scan.dsp.Band;

/** Tells a recording of signals that were simulated with no noise, in which zeros and quiet stretches are no gaps. */
final class NoiselessData {
    private static final int BLOCK = 256;

    /** Noise fills more of the band than lies above this quantile, for this many blocks in a row. No chirp does. */
    private static final double QUANTILE = 0.85;

    private static final int BLOCKS = 4;

    /** The least power that counts as noise, relative to the given spectrum. */
    private static final double FAINTEST = 0.05;

    private NoiselessData() {}

    /** Whether the samples hold something, but nothing like the noise of a spectrum. */
    static boolean areIn(double[] samples, SpanLayout layout, Band band, Spectrum given) {
        ShortSpectra spectra = new ShortSpectra(BLOCK, layout.rate(), band, Optional.of(given));
        boolean something = false;
        for (SampleRun run : SampleRun.finite(samples)) {
            int inARow = 0;
            for (int block = 0; block < spectra.blocks(run); block++) {
                double level = spectra.level(samples, run, block, QUANTILE);
                something |= level > 0;
                inARow = level > FAINTEST ? inARow + 1 : 0;
                if (inARow == Math.min(BLOCKS, spectra.blocks(run))) {
                    return false;
                }
            }
        }
        return something;
    }
}

package org.tpopt.scan.family.examples;

import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Scans;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.OverlapSave;
import org.tpopt.scan.family.Waveform;

/** Lets the tests of other packages see this one's SNR series. */
public final class WholeSeries {
    private WholeSeries() {}

    /** The complex SNR of the first {@code block} samples at the full rate, in lane 0. */
    public static float[] snr(Whitened data, Waveform waveform, int block) {
        OverlapSave blocks = new OverlapSave(Arithmetic.of(Scans.ENGINE).lanes(), block);
        blocks.load(data.samples(), block, 0, block);
        return blocks.correlate(
                BlockFilter.full(waveform, data.whitener().weights(data.rate() / block), data.rate(), block)
                        .values(),
                0);
    }
}

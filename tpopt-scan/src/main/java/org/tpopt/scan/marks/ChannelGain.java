package org.tpopt.scan.marks;

import java.util.Optional;
import org.tpopt.scan.data.Caveat;

/**
 * How one channel showed one loud signal.
 *
 * @param gain its amplitude there over what was expected: 1 if it is as at the fit, and negative if it is upside down
 * @param sized whether a size was expected at all; if not, the gain is 1 or -1
 * @param anySound whether some channel showed that signal as expected
 */
record ChannelGain(double time, int channel, double gain, boolean sized, boolean anySound) {
    /**
     * Gains within this factor of 1 are the signals' own variety. The beats of the four ECG records that we test on
     * keep within it.
     */
    private static final double ORDINARY_FACTOR = 2.2;

    /** Empty if the gain is ordinary. */
    Optional<Caveat.Concern> fault() {
        if (gain >= 1 / ORDINARY_FACTOR && gain <= ORDINARY_FACTOR) {
            return Optional.empty();
        }
        return Optional.of(
                gain < 0 ? Caveat.Concern.REVERSED : gain < 1 ? Caveat.Concern.LOW_GAIN : Caveat.Concern.HIGH_GAIN);
    }
}

package org.tpopt.scan.data;

import java.util.Optional;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;

/** What reading and conditioning need to know of the signals that are sought. */
public interface SignalTraits {
    /** The frequencies that are searched. */
    Band band();

    /** The duration of the longest template. */
    double longestSeconds();

    /**
     * The longest segment of the PSD's estimate. With more than about two signals, a train of them would show as
     * lines, which whitening would take out.
     */
    default double longestSegmentSeconds() {
        return 1.5 * longestSeconds();
    }

    /** The seconds around a peak that hold most of a signal's power, and are short enough to part signals that abut. */
    double signalWindow();

    /** Seconds within which two triggers are taken for one signal, unless a request says otherwise. */
    double clusterWindow();

    /**
     * Whether the signals are rare, and sweep through their frequencies in turn. Brief glitches and lingering bursts can
     * then be told from them. Other signals may look like glitches, or fill their recording as heartbeats do.
     */
    boolean areChirps();

    /** The smooth shape of the PSD that the model was fitted for, by which a filtered recording is told. */
    Optional<Spectrum> typicalNoise();

    /** The anchors' mean share of their squared SNR at each multiple of {@code spacing} hertz, under these gains. */
    double[] meanShares(double spacing, float[] gains);
}

package org.tpopt.scan;

import org.tpopt.core.StoredModel;
import org.tpopt.scan.pipeline.SearchModel;

/**
 * A signal family, prepared for searching long recordings of any rate and spectrum. {@link org.tpopt.core.ModelLoader}
 * opens one, and {@link ScanFitter} makes one. Immutable.
 */
public sealed interface ScanModel extends StoredModel permits SearchModel {
    /** The name of the model that the command line uses when none is named: binary black holes with aligned spins. */
    String DEFAULT = "builtin:bbh";

    /** Samples a second of the examples. */
    double sampleRate();

    /** The duration of the longest template. */
    double longestSeconds();

    /** Seconds within which two triggers are taken for one signal, unless a request says otherwise. */
    double clusterWindow();

    /**
     * Whether it searches all channels as one recording, as a model from marks does. Its triggers are then the
     * catalogue, and it has no events, background or PSD.
     */
    default boolean joinsChannels() {
        return false;
    }
}

package org.tpopt.api;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Reads one format, or generates one family. A source offers any of: matrices of signals, long recordings and noise
 * spectra. It reports bad input as an {@link InputException} that names the file, the place and the remedy.
 */
public interface SignalSource extends Provider {
    /** Whether the input looks like this source's, judged cheaply by name or first bytes. False for a missing file. */
    boolean recognises(Input input) throws IOException;

    /**
     * Whether this source gives way to any other that recognises the same input, as plain text does to a format that
     * is written in text.
     */
    default boolean generic() {
        return false;
    }

    /** Opens the input as signals of one length; empty if this source does not offer such. */
    default Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.empty();
    }

    /** Opens every stretch of every channel in the input; empty if this source does not offer recordings. */
    default List<Recording> openRecordings(Input input) throws IOException {
        return List.of();
    }

    /**
     * Reads the input's noise spectra, with their densities as they are stored; empty if this source offers none.
     *
     * @param density what the user says that they are. An input that says otherwise is refused.
     * @return one for each detector that the input names, or one under the empty name
     */
    default Map<String, Spectrum> openSpectra(Input input, Spectrum.Density density) throws IOException {
        return Map.of();
    }
}

package org.tpopt.api;

import java.io.IOException;
import java.util.List;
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
     * Reads the input as a noise spectrum, with its densities as they are stored, whether of power or of amplitude;
     * empty if this source does not offer spectra.
     */
    default Optional<Spectrum> openSpectrum(Input input) throws IOException {
        return Optional.empty();
    }
}

package org.tpopt.api;

import java.io.IOException;
import java.nio.file.Path;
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

    /**
     * The files that the input stands for, if it is a folder or a list of files. No output may replace one. A scan
     * opens those of a list one by one, as if the user had named them.
     */
    default List<Path> files(Input input) throws IOException {
        return List.of();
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
     * Opens every stretch of every channel, each under its {@linkplain Recording#channel() name}, to be searched
     * together. It differs from {@link #openRecordings} for a source that would there choose one channel, or ask the user
     * to.
     */
    default List<Recording> openChannels(Input input) throws IOException {
        return openRecordings(input);
    }

    /** Reads the input as the times of known signals; empty if this source does not offer such. */
    default Optional<List<Mark>> openMarks(Input input) throws IOException {
        return Optional.empty();
    }

    /** The same, with the station and the phase of each. A source whose marks have neither need not offer this. */
    default Optional<List<Pick>> openPicks(Input input) throws IOException {
        return openMarks(input).map(marks -> marks.stream().map(Pick::of).toList());
    }

    /**
     * Reads the input as columns of numbers under names; empty if this source does not offer such. A cell that is no
     * number is NaN.
     *
     * @param key the name of a column that is needed, which tells a file's tables apart
     */
    default Optional<Table> openTable(Input input, String key) throws IOException {
        return Optional.empty();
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

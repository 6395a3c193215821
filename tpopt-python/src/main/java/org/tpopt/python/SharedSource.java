package org.tpopt.python;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.api.Spectrum;

/**
 * Serves what one call from Python holds in memory, so that the library opens it as it opens a file. The keys are the
 * locations, which are what messages call the inputs.
 */
public record SharedSource(
        Map<String, SignalReader> signals, Map<String, List<Recording>> recordings, Map<String, Spectrum> spectra)
        implements SignalSource {
    @Override
    public String name() {
        return "python";
    }

    @Override
    public String description() {
        return "Arrays in Python's memory";
    }

    @Override
    public boolean recognises(Input input) {
        return Stream.of(signals, recordings, spectra).anyMatch(held -> held.containsKey(input.location()));
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) {
        return Optional.ofNullable(signals.get(input.location()));
    }

    @Override
    public List<Recording> openRecordings(Input input) {
        return recordings.getOrDefault(input.location(), List.of());
    }

    @Override
    public Map<String, Spectrum> openSpectra(Input input, Spectrum.Density density) {
        Spectrum held = spectra.get(input.location());
        return held == null ? Map.of() : Map.of("", held);
    }
}

package org.tpopt.cli;

import jakarta.inject.Inject;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;

/** Opens the inputs that a command's arguments name. */
public record Inputs(Sources sources, Options options, Progress progress) {

    @Inject
    public Inputs {}

    /** Reads all of an input's signals. */
    public Examples read(String location, InputFlags flags) {
        return sources.read(new Input(location, flags.addTo(options), progress));
    }

    SignalReader openSignalsOrSpectra(String location, InputFlags flags) {
        return sources.openSignalsOrSpectra(new Input(location, flags.addTo(options), Progress.silent()));
    }

    SignalReader open(String location, InputFlags flags) {
        return sources.openSignals(new Input(location, flags.addTo(options), progress));
    }
}

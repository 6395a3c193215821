package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;

/** Waveforms and their physical parameters, as the Python exporter writes them. */
public final class ExportSource implements SignalSource {
    @Override
    public String name() {
        return "pycbc-export";
    }

    @Override
    public String description() {
        return "waveforms with their masses and spins, written by 'python -m tpopt_export'";
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return Hdf5Signature.isIn(input) && Hdf5File.has(input, ExportLayout::describes);
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.of(Hdf5File.with(input, file -> ExportLayout.signals(input, file)));
    }
}

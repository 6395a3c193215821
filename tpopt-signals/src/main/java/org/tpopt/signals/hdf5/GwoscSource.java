package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.quality.Vetoes;

/** Strain from the Gravitational Wave Open Science Center. Seconds that its masks veto are read as NaN. */
public final class GwoscSource implements SignalSource {
    @Override
    public String name() {
        return "gwosc";
    }

    @Override
    public String description() {
        return "GWOSC strain in HDF5, with its quality and injection masks";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(Vetoes.QUALITY, Vetoes.INJECTIONS);
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return Hdf5Signature.isIn(input) && Hdf5File.has(input, GwoscLayout::describes);
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return Hdf5File.with(input, file -> List.of(GwoscLayout.recording(input, file)));
    }
}

package org.tpopt.signals.hdf5;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalSource;

/** Strain from the Gravitational Wave Open Science Center. Seconds that fail its quality flags are read as NaN. */
public final class GwoscSource implements SignalSource {
    static final Option<String> QUALITY = Option.text(
                    "quality", "the flags that a second must pass, such as DATA,CBC_CAT1,CBC_CAT2, or none")
            .withDefault("DATA,CBC_CAT1");

    @Override
    public String name() {
        return "gwosc";
    }

    @Override
    public String description() {
        return "GWOSC strain in HDF5, with its quality mask";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(QUALITY);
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

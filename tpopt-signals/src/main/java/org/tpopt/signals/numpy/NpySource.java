package org.tpopt.signals.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Recording;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.signals.array.FileBytes;
import org.tpopt.signals.array.Sheet;
import org.tpopt.signals.array.StoredArray;
import org.tpopt.signals.array.Values;

/** One NumPy array. The file is mapped, so little-endian float32 rows reach the caller in a single copy. */
public final class NpySource implements SignalSource {
    @Override
    public String name() {
        return "npy";
    }

    @Override
    public String description() {
        return "a NumPy array of any real type: one signal a row, a bare recording, or a PyCBC series";
    }

    @Override
    public List<Option<?>> options() {
        return Sheet.OPTIONS;
    }

    @Override
    public boolean recognises(Input input) throws IOException {
        return FileBytes.head(input, NpyHeader.MAGIC.length()).equals(NpyHeader.MAGIC);
    }

    @Override
    public Optional<SignalReader> openSignals(Input input) throws IOException {
        return Optional.of(sheet(input).signals(input));
    }

    @Override
    public List<Recording> openRecordings(Input input) throws IOException {
        return sheet(input).recordings(input);
    }

    private static Sheet sheet(Input input) throws IOException {
        String origin = input.location();
        NpyHeader header;
        try (InputStream in = FileBytes.open(input.path())) {
            header = NpyHeader.read(origin, in);
        }
        Values values = new StoredArray(origin, header.shape(), header.requireNumbers(origin), header.order())
                .load(input.path(), header.bytes());
        return Sheet.of(origin, values, header.shape(), header.fortranOrder(), Optional.empty());
    }
}

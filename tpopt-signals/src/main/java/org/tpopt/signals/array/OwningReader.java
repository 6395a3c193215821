package org.tpopt.signals.array;

import java.io.Closeable;
import java.io.IOException;
import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;

/** Signals that keep a file open, and may have parameters or be spectra. */
public record OwningReader(
        SignalReader signals,
        Optional<Table> table,
        Optional<double[]> frequencies,
        Optional<SignalReader> harmonics,
        Closeable file)
        implements SignalReader {
    @Override
    public int length() {
        return signals.length();
    }

    @Override
    public long count() {
        return signals.count();
    }

    @Override
    public void read(long first, int rows, float[] into) throws IOException {
        signals.read(first, rows, into);
    }

    @Override
    public Table parameters() throws IOException {
        return table.isPresent() ? table.get() : signals.parameters();
    }

    @Override
    public OptionalDouble sampleRate() {
        return signals.sampleRate();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Objects;
import java.util.OptionalDouble;
import org.tpopt.api.SignalReader;

/** The rows of a grid as signals. */
public record GridReader(Grid grid, OptionalDouble sampleRate) implements SignalReader {
    @Override
    public int length() {
        return (int) grid.columns();
    }

    @Override
    public long count() {
        return grid.rows();
    }

    @Override
    public void read(long first, int rows, float[] into) throws IOException {
        Objects.checkFromIndexSize(first, rows, grid.rows());
        grid.readRows(first, rows, into);
    }

    @Override
    public void close() {}
}

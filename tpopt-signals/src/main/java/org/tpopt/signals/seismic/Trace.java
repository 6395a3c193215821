package org.tpopt.signals.seismic;

import java.io.IOException;
import java.util.Objects;
import org.tpopt.api.Recording;
import org.tpopt.signals.array.Values;

/** A run of stored values, from {@code origin}, as a recording. */
record Trace(String detector, boolean dated, double start, double rate, Values values, long origin, long length)
        implements Recording {
    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        Objects.checkFromIndexSize(first, count, length);
        values.read(origin + first, 1, count, into, offset);
    }

    @Override
    public void close() {}
}

package org.tpopt.signals.hdf5;

import java.io.Closeable;
import java.io.IOException;
import org.tpopt.api.Recording;

/** A recording that keeps its file open. */
record Hdf5Recording(Recording samples, String detector, String channel, Closeable file) implements Recording {
    @Override
    public boolean dated() {
        return samples.dated();
    }

    @Override
    public double start() {
        return samples.start();
    }

    @Override
    public double rate() {
        return samples.rate();
    }

    @Override
    public long length() {
        return samples.length();
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        samples.read(first, count, into, offset);
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}

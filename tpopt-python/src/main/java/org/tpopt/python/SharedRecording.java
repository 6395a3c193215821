package org.tpopt.python;

import org.tpopt.api.Recording;

/** An array of samples, with its clock and names. */
public record SharedRecording(
        SharedNumbers samples, long length, double rate, double start, String detector, String channel, boolean dated)
        implements Recording {
    @Override
    public void read(long first, int count, double[] into, int offset) {
        samples.read(first, count, into, offset);
    }

    @Override
    public void close() {}
}

package org.tpopt.signals.quality;

import java.io.IOException;
import java.util.List;
import org.tpopt.api.Recording;

/** A recording that is NaN at some times. */
record VetoedRecording(Recording whole, List<FlaggedTimes> vetoed) implements Recording {
    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        whole.read(first, count, into, offset);
        vetoed.forEach(times -> times.blank(whole, first, count, into, offset));
    }

    @Override
    public String detector() {
        return whole.detector();
    }

    @Override
    public String channel() {
        return whole.channel();
    }

    @Override
    public boolean dated() {
        return whole.dated();
    }

    @Override
    public long length() {
        return whole.length();
    }

    @Override
    public double rate() {
        return whole.rate();
    }

    @Override
    public double start() {
        return whole.start();
    }

    @Override
    public void close() throws IOException {
        whole.close();
    }
}

package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Objects;
import org.tpopt.api.Recording;

/** The first column of a grid as a recording. */
public record GridRecording(Grid grid, String detector, String channel, Clock clock, boolean dated)
        implements Recording {
    /** One that is known by its detector alone, and is not dated. */
    public GridRecording(Grid grid, String detector, Clock clock) {
        this(grid, detector, detector, clock, false);
    }

    @Override
    public double start() {
        return clock.start();
    }

    @Override
    public double rate() {
        return clock.rate();
    }

    @Override
    public long length() {
        return grid.rows();
    }

    @Override
    public void read(long first, int count, double[] into, int offset) throws IOException {
        Objects.checkFromIndexSize(first, count, grid.rows());
        grid.readColumn(0, first, count, into, offset);
    }

    @Override
    public void close() {}
}

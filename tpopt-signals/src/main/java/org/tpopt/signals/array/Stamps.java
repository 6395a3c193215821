package org.tpopt.signals.array;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** One pass over a column of times, in which the rows that share a stamp, or follow it with none, count as one. */
final class Stamps {
    /**
     * A stamp and the {@code rows} rows from {@code firstRow} that it stands for.
     *
     * @param row the one of them that was sampled at {@code time}
     * @param time seconds after the column's first stamp
     */
    record Stamp(long firstRow, long rows, long row, double time) {
        /** Seconds by which it lies after the grid of a step. Lost samples raise this for good; jitter does not. */
        double lag(double step) {
            return time - (double) row * step;
        }
    }

    /**
     * How rows share stamps.
     *
     * @param burst seconds within which neighbouring stamps count as the same; negative if none do
     * @param last whether a shared stamp is the time of its last row, and not of its first
     */
    record Sharing(double burst, boolean last) {}

    private final TimeColumn column;
    private final Sharing sharing;
    private final double zero;
    private final double[] buffer = new double[8192];
    private long buffered = -buffer.length;
    private long next;

    Stamps(TimeColumn column, Sharing sharing) throws IOException {
        this.column = column;
        this.sharing = sharing;
        zero = column.firstStamp();
    }

    /** The next stamp, or null after the last. */
    @Nullable
    Stamp next() throws IOException {
        long rows = column.grid().rows();
        long from = next;
        while (next < rows && !Double.isFinite(time(next))) {
            next++;
        }
        if (next == rows) {
            return null;
        }
        long first = next;
        double firstTime = time(first);
        long last = first;
        double lastTime = firstTime;
        for (next++; next < rows; next++) {
            double time = time(next);
            if (Double.isFinite(time)) {
                if (Math.abs(time - lastTime) > sharing.burst()) {
                    break;
                }
                last = next;
                lastTime = time;
            }
        }
        if (!sharing.last()) {
            return new Stamp(from, next - from, first, firstTime);
        }
        next = last + 1;
        return new Stamp(from, next - from, last, lastTime);
    }

    private double time(long row) throws IOException {
        if (row < buffered || row >= buffered + buffer.length) {
            buffered = row;
            column.grid()
                    .readColumn(
                            0, row, (int) Math.min(buffer.length, column.grid().rows() - row), buffer, 0);
        }
        return (buffer[(int) (row - buffered)] - zero) / column.perSecond();
    }
}

package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Arrays;

/**
 * Rows of a table that lie on one even grid of times, whose points are slots. Run i puts the rows from {@code rows[i]}
 * up to {@code rows[i + 1]} in the slots from {@code slots[i]}; the slots between runs are those of lost samples.
 *
 * @param clock that of slot 0
 */
record ClockPiece(Clock clock, long[] rows, long[] slots) {
    /** All the rows, with none lost. */
    static ClockPiece whole(Clock clock, long rows) {
        return new ClockPiece(clock, new long[] {0, rows}, new long[] {0});
    }

    int runs() {
        return slots.length;
    }

    /** The slot after a run's last. */
    long end(int run) {
        return slots[run] + rows[run + 1] - rows[run];
    }

    long length() {
        return end(runs() - 1);
    }

    double time(long slot) {
        return clock.start() + (double) slot / clock.rate();
    }

    long slot(long row) {
        int run = Math.min(runs() - 1, floor(rows, row));
        return slots[run] + row - rows[run];
    }

    /** One column of the table by slot, with NaN where samples were lost. */
    Grid samples(Grid column) {
        if (runs() == 1) {
            return column.rows(rows[0], length());
        }
        Values bySlot = (first, stride, count, into, offset) -> {
            if (stride == 1) {
                read(column, first, count, into, offset);
            } else {
                for (int i = 0; i < count; i++) {
                    read(column, first + i * stride, 1, into, offset + i);
                }
            }
        };
        return Grid.rowMajor(bySlot, length(), 1);
    }

    private void read(Grid column, long first, int count, double[] into, int offset) throws IOException {
        Arrays.fill(into, offset, offset + count, Double.NaN);
        for (int run = floor(slots, first); run < runs() && slots[run] < first + count; run++) {
            long from = Math.max(first, slots[run]);
            long to = Math.min(first + count, end(run));
            if (from < to) {
                column.readColumn(
                        0, rows[run] + from - slots[run], (int) (to - from), into, offset + (int) (from - first));
            }
        }
    }

    private static int floor(long[] rising, long value) {
        int found = Arrays.binarySearch(rising, value);
        return found >= 0 ? found : -found - 2;
    }
}

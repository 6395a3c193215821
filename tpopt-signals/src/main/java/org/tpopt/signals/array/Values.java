package org.tpopt.signals.array;

import java.io.IOException;

/** A flat run of stored numbers, which may exceed the heap. Several threads may read it at once. */
public interface Values {
    /** Copies {@code count} values, {@code stride} apart, from index {@code first}. */
    void read(long first, long stride, int count, double[] into, int offset) throws IOException;

    /** The same, rounded to float32. */
    default void read(long first, long stride, int count, float[] into, int offset) throws IOException {
        double[] piece = new double[Math.min(count, 4096)];
        for (int done = 0; done < count; done += piece.length) {
            int size = Math.min(piece.length, count - done);
            read(first + done * stride, stride, size, piece, 0);
            for (int i = 0; i < size; i++) {
                into[offset + done + i] = (float) piece[i];
            }
        }
    }
}

package org.tpopt.signals.gwf;

import java.nio.ByteBuffer;

/** Integers of 1, 2, 4 or 8 bytes at a buffer's position. Higher bits are dropped, so sums wrap as in the writer. */
final class Words {
    private Words() {}

    static long get(ByteBuffer buffer, int bytes) {
        return switch (bytes) {
            case 1 -> buffer.get();
            case 2 -> buffer.getShort();
            case 4 -> buffer.getInt();
            default -> buffer.getLong();
        };
    }

    static void put(ByteBuffer buffer, int bytes, long word) {
        switch (bytes) {
            case 1 -> buffer.put((byte) word);
            case 2 -> buffer.putShort((short) word);
            case 4 -> buffer.putInt((int) word);
            default -> buffer.putLong(word);
        }
    }

    /** Replaces the differences that remain in a buffer by their running sum from {@code sum}, and returns its end. */
    static long accumulate(ByteBuffer differences, int bytes, long sum) {
        ByteBuffer sums = differences.slice().order(differences.order());
        long running = sum;
        while (differences.hasRemaining()) {
            running += get(differences, bytes);
            put(sums, bytes, running);
        }
        return running;
    }
}

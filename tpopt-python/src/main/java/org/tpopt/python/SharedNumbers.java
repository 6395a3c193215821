package org.tpopt.python;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.List;
import java.util.stream.Stream;

/**
 * The memory of a contiguous NumPy array, which Java's threads read without Python's lock. Python must keep the
 * array for as long as this is used. Safe for many threads.
 */
public final class SharedNumbers {
    /** NumPy's names, in capitals. */
    public enum NumpyType {
        FLOAT32(Float.BYTES),
        FLOAT64(Double.BYTES),
        INT32(Integer.BYTES);

        private final int bytes;

        NumpyType(int bytes) {
            this.bytes = bytes;
        }
    }

    /** Some numbers that lie together in one buffer, from its number {@code at}; {@code done} come before them. */
    private interface WithinBuffer {
        void copy(ByteBuffer buffer, int at, int count, int done);
    }

    private final NumpyType type;
    private final List<ByteBuffer> buffers;
    private final int perBuffer;

    /** A buffer holds under 2 GB, so an array comes as several, in order. All but the last have one size. */
    public SharedNumbers(NumpyType type, ByteBuffer[] buffers) {
        this.type = type;
        this.buffers = Stream.of(buffers)
                .map(buffer -> buffer.order(ByteOrder.nativeOrder()))
                .toList();
        perBuffer = buffers.length == 0 ? 1 : buffers[0].capacity() / type.bytes;
    }

    void read(long first, int count, float[] into) {
        walk(first, count, (buffer, at, some, done) -> {
            switch (type) {
                case FLOAT32 -> buffer.asFloatBuffer().get(at, into, done, some);
                case FLOAT64 -> narrow(buffer.asDoubleBuffer(), at, into, done, some);
                case INT32 -> {
                    for (int i = 0; i < some; i++) {
                        into[done + i] = (float) get(buffer, at + i);
                    }
                }
            }
        });
    }

    void read(long first, int count, double[] into, int offset) {
        walk(first, count, (buffer, at, some, done) -> {
            for (int i = 0; i < some; i++) {
                into[offset + done + i] = get(buffer, at + i);
            }
        });
    }

    /** The array must be of float32. */
    void write(long first, int count, float[] from) {
        walk(first, count, (buffer, at, some, done) -> buffer.asFloatBuffer().put(at, from, done, some));
    }

    /** The array must be of int32. */
    void write(long first, int count, int[] from) {
        walk(first, count, (buffer, at, some, done) -> buffer.asIntBuffer().put(at, from, done, some));
    }

    /** NumPy's usual type has a loop of its own: through {@link #get}, a detection takes several times as long. */
    private static void narrow(DoubleBuffer from, int at, float[] into, int offset, int count) {
        for (int i = 0; i < count; i++) {
            into[offset + i] = (float) from.get(at + i);
        }
    }

    private double get(ByteBuffer buffer, int at) {
        return switch (type) {
            case FLOAT32 -> buffer.getFloat(at * Float.BYTES);
            case FLOAT64 -> buffer.getDouble(at * Double.BYTES);
            case INT32 -> buffer.getInt(at * Integer.BYTES);
        };
    }

    private void walk(long first, int count, WithinBuffer part) {
        for (int done = 0; done < count; ) {
            int at = (int) ((first + done) % perBuffer);
            int some = Math.min(count - done, perBuffer - at);
            part.copy(buffers.get((int) ((first + done) / perBuffer)), at, some, done);
            done += some;
        }
    }
}

package org.tpopt.signals.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;

/**
 * Numbers in byte buffers, usually windows onto a mapped file. Reading allocates nothing and takes no lock, and a run
 * that is stored in the type asked for is one bulk copy. A mapping outlives its channel, so there is nothing to close.
 */
public final class BufferValues implements Values {
    /** The floats that are copied out in bulk, and then made doubles. */
    private static final int WIDENED_AT_ONCE = 4096;

    /** The largest power of two that one buffer can map. */
    private static final int WINDOW_BYTES = 1 << 30;

    private final NumberType type;
    private final int shift;
    private final ByteBuffer[] windows;
    private final FloatBuffer[] floats;
    private final DoubleBuffer[] doubles;

    private BufferValues(NumberType type, int shift, ByteBuffer[] windows) {
        this.type = type;
        this.shift = shift;
        this.windows = windows;
        floats = new FloatBuffer[windows.length];
        doubles = new DoubleBuffer[windows.length];
        for (int i = 0; i < windows.length; i++) {
            floats[i] = windows[i].asFloatBuffer();
            doubles[i] = windows[i].asDoubleBuffer();
        }
    }

    /** Maps {@code count} numbers from byte {@code offset}. The caller has checked that the file holds them. */
    public static BufferValues map(FileChannel file, long offset, long count, NumberType type, ByteOrder order)
            throws IOException {
        return map(file, offset, count, type, order, WINDOW_BYTES);
    }

    /** The same with windows of at most {@code mostBytes}. Each holds a power of two of numbers. */
    static BufferValues map(FileChannel file, long offset, long count, NumberType type, ByteOrder order, int mostBytes)
            throws IOException {
        long bytes = count * type.bytes();
        int windowBytes = Integer.highestOneBit(mostBytes / type.bytes()) * type.bytes();
        ByteBuffer[] windows = new ByteBuffer[(int) ((bytes + windowBytes - 1) / windowBytes)];
        for (int i = 0; i < windows.length; i++) {
            long from = (long) i * windowBytes;
            windows[i] = file.map(FileChannel.MapMode.READ_ONLY, offset + from, Math.min(windowBytes, bytes - from))
                    .order(order);
        }
        return new BufferValues(type, Integer.numberOfTrailingZeros(windowBytes / type.bytes()), windows);
    }

    /** Views the bytes that remain in a buffer. */
    public static BufferValues wrap(ByteBuffer bytes, NumberType type, ByteOrder order) {
        return new BufferValues(type, 31, new ByteBuffer[] {bytes.slice().order(order)});
    }

    @Override
    public void read(long first, long stride, int count, float[] into, int offset) {
        int done = 0;
        while (done < count) {
            long index = first + done * stride;
            int window = (int) (index >>> shift);
            int at = within(index);
            int size = run(at, stride, count - done);
            if (stride == 1 && type == NumberType.FLOAT32) {
                floats[window].get(at, into, offset + done, size);
            } else {
                for (int i = 0; i < size; i++) {
                    into[offset + done + i] = (float) type.get(windows[window], (int) (at + i * stride) * type.bytes());
                }
            }
            done += size;
        }
    }

    @Override
    public void read(long first, long stride, int count, double[] into, int offset) {
        int done = 0;
        while (done < count) {
            long index = first + done * stride;
            int window = (int) (index >>> shift);
            int at = within(index);
            int size = run(at, stride, count - done);
            if (stride == 1 && type == NumberType.FLOAT64) {
                doubles[window].get(at, into, offset + done, size);
            } else if (stride == 1 && type == NumberType.FLOAT32) {
                float[] narrow = new float[Math.min(size, WIDENED_AT_ONCE)];
                for (int i = 0; i < size; i += narrow.length) {
                    int part = Math.min(narrow.length, size - i);
                    floats[window].get(at + i, narrow, 0, part);
                    for (int j = 0; j < part; j++) {
                        into[offset + done + i + j] = narrow[j];
                    }
                }
            } else {
                for (int i = 0; i < size; i++) {
                    into[offset + done + i] = type.get(windows[window], (int) (at + i * stride) * type.bytes());
                }
            }
            done += size;
        }
    }

    private int within(long index) {
        return (int) (index & ((1L << shift) - 1));
    }

    /** How many of the wanted values lie in the window that holds the first. */
    private int run(int at, long stride, int wanted) {
        return (int) Math.min(wanted, ((1L << shift) - at + stride - 1) / stride);
    }
}

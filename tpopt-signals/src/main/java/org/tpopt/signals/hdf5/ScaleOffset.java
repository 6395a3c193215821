package org.tpopt.signals.hdf5;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * HDF5's scale-offset filter. It stores each number as its distance from the chunk's least, in as few bits as the
 * greatest distance needs. Floats are first multiplied by a power of ten and rounded. All ones is the fill value.
 */
final class ScaleOffset {
    /** The width of a distance in 4 bytes, the size of the least value in 1, and that value in 16. */
    private static final int HEADER_BYTES = 21;

    private final int factor;
    private final boolean floating;
    private final int size;
    private final boolean bigEndian;
    private final boolean hasFill;
    private final long fill;

    ScaleOffset(int[] settings) {
        factor = settings[1];
        floating = settings[3] == 1;
        size = settings[4];
        bigEndian = settings[6] == 1;
        hasFill = settings[7] == 1;
        fill = hasFill ? (long) settings[9] << Integer.SIZE | Integer.toUnsignedLong(settings[8]) : 0;
    }

    ByteBuffer unpack(ByteBuffer stored, int chunkBytes) {
        if (!floating && factor == Byte.SIZE * size) {
            return stored;
        }
        int width = stored.order(ByteOrder.LITTLE_ENDIAN).getInt(0);
        long least = stored.getLong(5);
        double scale = Math.pow(10, factor);
        ByteBuffer numbers = ByteBuffer.allocate(chunkBytes);
        stored.position(HEADER_BYTES);
        for (long bit = 0; numbers.hasRemaining(); bit += width) {
            // Numbers that need every bit are kept as they were in the writer's memory.
            long number = width == Byte.SIZE * size
                    ? Blocks.unsigned(stored, size)
                    : restore(bits(stored, bit, width), width, least, scale);
            for (int i = 0; i < size; i++) {
                numbers.put((byte) (number >> (Byte.SIZE * (bigEndian ? size - 1 - i : i))));
            }
        }
        return numbers.flip();
    }

    /** The bits of a number. A float is computed in its own precision, as HDF5 does. */
    private long restore(long distance, int width, long least, double scale) {
        if (hasFill && distance == (1L << width) - 1) {
            return fill;
        }
        if (!floating) {
            return least + distance;
        }
        return size == Float.BYTES
                ? Float.floatToRawIntBits((float) distance / (float) scale + Float.intBitsToFloat((int) least))
                : Double.doubleToRawLongBits((double) distance / scale + Double.longBitsToDouble(least));
    }

    /** Distances follow the header with no gaps, the most significant bit first. */
    private static long bits(ByteBuffer stored, long first, int count) {
        long value = 0;
        long end = first + count;
        for (long bit = first; bit < end; ) {
            int left = Byte.SIZE - (int) (bit % Byte.SIZE);
            int taken = (int) Math.min(left, end - bit);
            int piece = stored.get(HEADER_BYTES + (int) (bit / Byte.SIZE)) >> (left - taken);
            value = value << taken | (piece & ((1 << taken) - 1));
            bit += taken;
        }
        return value;
    }
}

package org.tpopt.signals.hdf5;

import java.util.Arrays;
import java.util.function.Function;

/**
 * An array that is stored as tiles in C order, of which those at the far edges overhang.
 *
 * @param size bytes in one element
 * @param tiles gives the bytes of the tile at a corner
 */
record TiledBytes(long[] shape, long[] tileShape, int size, Function<long[], byte[]> tiles) {
    /** Takes {@code length} bytes that belong at byte {@code at} of the array. */
    interface ByteSink {
        void put(long at, byte[] bytes, int from, int length);
    }

    /** Writes the array in C order, holding one tile at a time. */
    void copyTo(ByteSink sink) {
        int last = shape.length - 1;
        long[] corner = new long[shape.length];
        long[] ones = new long[shape.length];
        Arrays.fill(ones, 1);
        do {
            byte[] tile = tiles.apply(corner);
            long[] extent = new long[shape.length];
            Arrays.setAll(extent, axis -> Math.min(tileShape[axis], shape[axis] - corner[axis]));
            long[] within = new long[shape.length];
            do {
                long to = 0;
                long from = 0;
                for (int axis = 0; axis <= last; axis++) {
                    to = to * shape[axis] + corner[axis] + within[axis];
                    from = from * tileShape[axis] + within[axis];
                }
                sink.put(to * size, tile, (int) from * size, (int) extent[last] * size);
            } while (advance(within, ones, extent, last - 1));
        } while (advance(corner, tileShape, shape, last));
    }

    /** Steps an odometer over the axes up to {@code lastAxis}; false once it has gone all the way round. */
    private static boolean advance(long[] position, long[] step, long[] end, int lastAxis) {
        for (int axis = lastAxis; axis >= 0; axis--) {
            if (position[axis] + step[axis] < end[axis]) {
                position[axis] += step[axis];
                return true;
            }
            position[axis] = 0;
        }
        return false;
    }
}

package org.tpopt.signals.hdf5;

import java.util.Arrays;
import java.util.function.Function;
import org.tpopt.signals.array.Spill;

/**
 * An array that is stored as tiles in C order, of which those at the far edges overhang.
 *
 * @param size bytes in one element
 * @param tiles gives the bytes of the tile at a corner
 */
record TiledBytes(long[] shape, int[] tileShape, int size, Function<int[], byte[]> tiles) {
    /** Writes the array in C order, holding one tile at a time. */
    void copyTo(Spill spill) {
        int last = shape.length - 1;
        int[] corner = new int[shape.length];
        int[] ones = new int[shape.length];
        Arrays.fill(ones, 1);
        do {
            byte[] tile = tiles.apply(corner);
            long[] extent = new long[shape.length];
            Arrays.setAll(extent, axis -> Math.min(tileShape[axis], shape[axis] - corner[axis]));
            int[] within = new int[shape.length];
            do {
                long to = 0;
                int from = 0;
                for (int axis = 0; axis <= last; axis++) {
                    to = to * shape[axis] + corner[axis] + within[axis];
                    from = from * tileShape[axis] + within[axis];
                }
                spill.put(to * size, tile, from * size, (int) extent[last] * size);
            } while (advance(within, ones, extent, last - 1));
        } while (advance(corner, tileShape, shape, last));
    }

    /** Steps an odometer over the axes up to {@code lastAxis}; false once it has gone all the way round. */
    private static boolean advance(int[] position, int[] step, long[] end, int lastAxis) {
        for (int axis = lastAxis; axis >= 0; axis--) {
            if ((long) position[axis] + step[axis] < end[axis]) {
                position[axis] += step[axis];
                return true;
            }
            position[axis] = 0;
        }
        return false;
    }
}

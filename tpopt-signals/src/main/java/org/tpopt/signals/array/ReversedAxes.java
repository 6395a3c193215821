package org.tpopt.signals.array;

import java.io.IOException;

/** An array in Fortran order, seen in C order. */
record ReversedAxes(Values stored, long[] shape) implements Values {
    @Override
    public void read(long first, long stride, int count, double[] into, int offset) throws IOException {
        for (int i = 0; i < count; i++) {
            long rest = first + i * stride;
            long index = 0;
            for (int axis = shape.length - 1; axis >= 0; axis--) {
                index = index * shape[axis] + rest % shape[axis];
                rest /= shape[axis];
            }
            stored.read(index, 1, 1, into, offset + i);
        }
    }
}

package org.tpopt.core.math;

/** {@link Octets} in plain Java: eight independent sums, which keep a scalar pipeline full. */
enum PlainOctets implements Octets {
    INSTANCE;

    @Override
    public void combine(float[] table, int inputs, int outputs, float[] x, int xAt, float[] out, int outAt) {
        for (int j = 0; j < outputs; j += SIZE) {
            float s0 = 0;
            float s1 = 0;
            float s2 = 0;
            float s3 = 0;
            float s4 = 0;
            float s5 = 0;
            float s6 = 0;
            float s7 = 0;
            for (int i = 0, at = j; i < inputs; i++, at += outputs) {
                float value = x[xAt + i];
                s0 += value * table[at];
                s1 += value * table[at + 1];
                s2 += value * table[at + 2];
                s3 += value * table[at + 3];
                s4 += value * table[at + 4];
                s5 += value * table[at + 5];
                s6 += value * table[at + 6];
                s7 += value * table[at + 7];
            }
            out[outAt + j] = s0;
            out[outAt + j + 1] = s1;
            out[outAt + j + 2] = s2;
            out[outAt + j + 3] = s3;
            out[outAt + j + 4] = s4;
            out[outAt + j + 5] = s5;
            out[outAt + j + 6] = s6;
            out[outAt + j + 7] = s7;
        }
    }

    @Override
    public void combineRows(
            float[] table, int rows, float[] x, int xAt, int xStride, float[] out, int outAt, int outStride) {
        for (int row = 0; row < rows; row++) {
            combine(table, table.length / SIZE, SIZE, x, xAt + row * xStride, out, outAt + row * outStride);
        }
    }
}

package org.tpopt.core.math;

import java.util.List;
import org.tpopt.api.Matrix;

/** {@link BlockDiagonal} in plain Java: eight independent sums, which keep a scalar pipeline full. */
record PlainBlockDiagonal(List<Matrix> blocks) implements BlockDiagonal {
    @Override
    public void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset) {
        int from = vectorsOffset;
        for (int i = 0; i < count * blocks.size(); i++) {
            Matrix block = blocks.get(i % blocks.size());
            multiplyBlock(block.data(), block.rows(), vectors, from, out, outOffset + i * HEIGHT);
            from += block.rows();
        }
    }

    private static void multiplyBlock(float[] block, int inputs, float[] x, int from, float[] out, int to) {
        float s0 = 0;
        float s1 = 0;
        float s2 = 0;
        float s3 = 0;
        float s4 = 0;
        float s5 = 0;
        float s6 = 0;
        float s7 = 0;
        for (int i = 0; i < inputs; i++) {
            float value = x[from + i];
            s0 += value * block[i * HEIGHT];
            s1 += value * block[i * HEIGHT + 1];
            s2 += value * block[i * HEIGHT + 2];
            s3 += value * block[i * HEIGHT + 3];
            s4 += value * block[i * HEIGHT + 4];
            s5 += value * block[i * HEIGHT + 5];
            s6 += value * block[i * HEIGHT + 6];
            s7 += value * block[i * HEIGHT + 7];
        }
        out[to] = s0;
        out[to + 1] = s1;
        out[to + 2] = s2;
        out[to + 3] = s3;
        out[to + 4] = s4;
        out[to + 5] = s5;
        out[to + 6] = s6;
        out[to + 7] = s7;
    }
}

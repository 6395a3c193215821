package org.tpopt.core.math;

import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Matrix;

/** Arithmetic in plain Java, for JVMs without the Vector API. */
enum PlainArithmetic implements Arithmetic {
    INSTANCE;

    @Override
    public float dot(float[] a, int aOffset, float[] b, int bOffset, int length) {
        float sum0 = 0;
        float sum1 = 0;
        float sum2 = 0;
        float sum3 = 0;
        int i = 0;
        for (; i < length - 3; i += 4) {
            sum0 += a[aOffset + i] * b[bOffset + i];
            sum1 += a[aOffset + i + 1] * b[bOffset + i + 1];
            sum2 += a[aOffset + i + 2] * b[bOffset + i + 2];
            sum3 += a[aOffset + i + 3] * b[bOffset + i + 3];
        }
        for (; i < length; i++) {
            sum0 += a[aOffset + i] * b[bOffset + i];
        }
        return (sum0 + sum1) + (sum2 + sum3);
    }

    @Override
    public void addScaled(float factor, float[] x, int xOffset, float[] y, int yOffset, int length) {
        for (int i = 0; i < length; i++) {
            y[yOffset + i] += factor * x[xOffset + i];
        }
    }

    @Override
    public void weightedSum(Matrix rows, int[] picks, float[] weights, int count, float[] out, int outOffset) {
        int length = rows.columns();
        Arrays.fill(out, outOffset, outOffset + length, 0);
        for (int i = 0; i < count; i++) {
            addScaled(weights[i], rows.data(), picks[i] * length, out, outOffset, length);
        }
    }

    @Override
    public float max(float[] values, int offset, int length) {
        float largest = values[offset];
        for (int i = offset + 1; i < offset + length; i++) {
            largest = Math.max(largest, values[i]);
        }
        return largest;
    }

    @Override
    public int argmax(float[] values, int offset, int length) {
        int best = 0;
        float largest = values[offset];
        for (int i = 1; i < length; i++) {
            float value = values[offset + i];
            if (value > largest) {
                largest = value;
                best = i;
            } else if (Float.isNaN(value)) {
                return 0;
            }
        }
        return best;
    }

    @Override
    public float exponentiate(float[] values, int offset, int length, float shift) {
        float sum = 0;
        for (int i = offset; i < offset + length; i++) {
            values[i] = (float) Math.exp(values[i] - shift);
            sum += values[i];
        }
        return sum;
    }

    @Override
    public PackedMatrix pack(Matrix rows) {
        return new PlainPackedMatrix(rows);
    }

    @Override
    public BlockDiagonal packDiagonal(List<Matrix> blocks) {
        return new PlainBlockDiagonal(blocks);
    }

    @Override
    public Lanes lanes() {
        return new PlainLanes();
    }
}

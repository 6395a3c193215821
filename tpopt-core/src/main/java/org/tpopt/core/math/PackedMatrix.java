package org.tpopt.core.math;

/** An n x k matrix laid out for fast products. Immutable and thread-safe. */
public interface PackedMatrix {
    /**
     * Writes the inner products of {@code count} vectors of length k, stored one after another in {@code vectors}, with
     * each of the n rows: {@code count x n} values, row-major. A vector's result does not depend on the others.
     */
    void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset);
}

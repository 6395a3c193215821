package org.tpopt.core.math;

/**
 * A block-diagonal matrix laid out for fast products. Each block takes its own run of a vector's values to {@link
 * #HEIGHT} outputs. Immutable and thread-safe.
 */
public interface BlockDiagonal {
    /** The rows of a block. */
    int HEIGHT = 8;

    /**
     * Multiplies {@code count} vectors, stored one after another, and stores their outputs one after another. A
     * vector's result does not depend on the others.
     */
    void multiply(float[] vectors, int vectorsOffset, int count, float[] out, int outOffset);
}

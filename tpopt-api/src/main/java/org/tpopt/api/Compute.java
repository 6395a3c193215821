package org.tpopt.api;

import java.util.function.IntConsumer;

/**
 * The threads and the tuned arithmetic that TpopT lends to providers. Results do not depend on the number of threads.
 * Every method may be called from inside {@link #forEach}.
 */
public interface Compute {
    int threads();

    /** Whether arithmetic runs on the Vector API, and not in plain Java. */
    boolean simd();

    /** Runs {@code task} for 0 to {@code count - 1}, in any order and in parallel, and rethrows the first failure. */
    void forEach(int count, IntConsumer task);

    /** The inner product of every row of {@code a} (m x k) with every row of {@code b} (n x k): m x n. */
    Matrix multiplyTransposed(Matrix a, Matrix b);

    /** The product of {@code a} (m x k) and {@code b} (k x n): m x n. */
    default Matrix multiply(Matrix a, Matrix b) {
        return multiplyTransposed(a, b.transpose());
    }
}

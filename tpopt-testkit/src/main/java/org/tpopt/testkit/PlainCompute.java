package org.tpopt.testkit;

import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/** The simplest {@link Compute}, for tests of providers, which depend on the API alone. */
public final class PlainCompute implements Compute {
    private final boolean parallel;

    private PlainCompute(boolean parallel) {
        this.parallel = parallel;
    }

    /** Runs tasks in order, on the calling thread. */
    public static Compute serial() {
        return new PlainCompute(false);
    }

    /** Runs tasks on several threads, the last first, to expose results that depend on their order. */
    public static Compute parallel() {
        return new PlainCompute(true);
    }

    @Override
    public int threads() {
        return parallel ? 4 : 1;
    }

    @Override
    public boolean simd() {
        return false;
    }

    @Override
    public void forEach(int count, IntConsumer task) {
        if (parallel) {
            IntStream.range(0, count).parallel().forEach(i -> task.accept(count - 1 - i));
        } else {
            IntStream.range(0, count).forEach(task);
        }
    }

    @Override
    public Matrix multiplyTransposed(Matrix a, Matrix b) {
        if (a.columns() != b.columns()) {
            throw new IllegalArgumentException("The rows of a " + a + " and a " + b + " differ in length");
        }
        Matrix product = Matrix.zeros(a.rows(), b.rows());
        forEach(a.rows(), i -> {
            for (int j = 0; j < b.rows(); j++) {
                float sum = 0;
                for (int k = 0; k < a.columns(); k++) {
                    sum += a.get(i, k) * b.get(j, k);
                }
                product.set(i, j, sum);
            }
        });
        return product;
    }
}

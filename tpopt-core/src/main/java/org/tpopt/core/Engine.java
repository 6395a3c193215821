package org.tpopt.core;

import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.PackedMatrix;
import org.tpopt.core.math.SimdSupport;

/**
 * A pool of threads and a choice of arithmetic. In a program of your own, the SIMD path needs the JVM flag {@code
 * --add-modules jdk.incubator.vector}. Close the engine to end its threads.
 */
public final class Engine implements Compute, AutoCloseable {
    /** Which arithmetic to use. */
    public enum Mode {
        /** SIMD where it is available, else plain Java; {@link Engine#description()} says why. */
        AUTO,
        /** SIMD, or an error. */
        SIMD,
        /** Plain Java. */
        SCALAR
    }

    private static final int MAX_THREADS = 4096;
    private static final int ROWS_PER_TASK = 96;

    private final int threads;
    private final boolean simd;
    private final String description;
    private final ForkJoinPool pool;

    private Engine(int threads, boolean simd, String description) {
        this.threads = threads;
        this.simd = simd;
        this.description = description;
        this.pool = new ForkJoinPool(threads);
    }

    /** All cores, and the fastest arithmetic available. */
    public static Engine create() {
        return create(Runtime.getRuntime().availableProcessors(), Mode.AUTO);
    }

    /**
     * The given threads and arithmetic.
     *
     * @throws InputException if SIMD is demanded and not available
     */
    public static Engine create(int threads, Mode mode) {
        if (threads < 1 || threads > MAX_THREADS) {
            throw new InputException("`threads` is " + threads + ", but must be from 1 to " + MAX_THREADS + ".");
        }
        if (mode == Mode.SCALAR) {
            return new Engine(threads, false, "scalar");
        }
        var obstacle = SimdSupport.obstacle();
        if (obstacle.isEmpty()) {
            return new Engine(threads, true, "simd (" + Float.SIZE * SimdSupport.lanes() + "-bit vectors)");
        }
        if (mode == Mode.SIMD) {
            throw new InputException("`compute simd` is not possible: " + obstacle.get() + ". Or use `compute auto`.");
        }
        return new Engine(threads, false, "scalar, because " + obstacle.get());
    }

    /** The arithmetic in use, and the reason for any fallback. */
    public String description() {
        return description;
    }

    @Override
    public int threads() {
        return threads;
    }

    @Override
    public boolean simd() {
        return simd;
    }

    @Override
    public void forEach(int count, IntConsumer task) {
        // A nested loop runs in place: the outer one already occupies the threads.
        if (threads == 1 || count <= 1 || pool.equals(ForkJoinTask.getPool())) {
            IntStream.range(0, count).forEach(task);
            return;
        }
        AtomicInteger next = new AtomicInteger();
        AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
        Runnable worker = () -> {
            try {
                for (int i = next.getAndIncrement(); i < count && failure.get() == null; i = next.getAndIncrement()) {
                    task.accept(i);
                }
            } catch (RuntimeException | Error e) {
                failure.compareAndSet(null, e);
            }
        };
        IntStream.range(0, Math.min(threads, count))
                .mapToObj(unused -> pool.submit(worker))
                .toList()
                .forEach(ForkJoinTask::join);
        Throwable thrown = failure.get();
        if (thrown instanceof RuntimeException e) {
            throw e;
        }
        if (thrown instanceof Error e) {
            throw e;
        }
    }

    @Override
    public Matrix multiplyTransposed(Matrix a, Matrix b) {
        if (a.columns() != b.columns()) {
            throw new IllegalArgumentException("The rows of a " + a + " and a " + b + " differ in length");
        }
        PackedMatrix packed = Arithmetic.of(this).pack(b);
        Matrix product = Matrix.zeros(a.rows(), b.rows());
        forEach((a.rows() + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            int first = task * ROWS_PER_TASK;
            int rows = Math.min(ROWS_PER_TASK, a.rows() - first);
            packed.multiply(a.data(), first * a.columns(), rows, product.data(), first * b.rows());
        });
        return product;
    }

    @Override
    public void close() {
        pool.shutdownNow();
    }
}

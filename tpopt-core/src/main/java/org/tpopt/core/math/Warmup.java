package org.tpopt.core.math;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.tpopt.api.Matrix;

/**
 * Has the detection loops compiled while {@code detect} is still starting. The Vector API is a hundred times slower
 * until the JIT has compiled its callers. The launchers' {@code detect.options} make it do so after 20 calls, so those
 * calls must take every branch, and nothing else may call the loops before them.
 */
public final class Warmup {
    /** Twice the calls after which a loop is compiled. */
    private static final int ROUNDS = 40;

    private static final List<Thread> THREADS = new CopyOnWriteArrayList<>();

    private Warmup() {}

    /** Returns at once. The work is done on daemon threads, and has no effect on any result. */
    public static void start() {
        // With two, one loop is being linked while another is being compiled.
        start(Warmup::products);
        start(Warmup::readOut);
    }

    /** Waits for the work to end, if it was started. */
    public static void await() {
        try {
            for (Thread thread : THREADS) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static void start(Runnable loops) {
        Thread thread = new Thread(() -> {
            if (SimdSupport.obstacle().isEmpty()) {
                loops.run();
            }
        });
        thread.setDaemon(true);
        THREADS.add(thread);
        thread.start();
    }

    // The loops are kept short, since a long one would be compiled a second time, for entry in its middle.

    private static void products() {
        int lanes = SimdSupport.lanes();
        float[] x = new float[16 * lanes];
        float[] coefficients = new float[BlockDiagonal.HEIGHT * lanes];
        int[] starts = new int[6];
        for (int round = 0; round < ROUNDS; round++) {
            SimdBlockDiagonal.tile(x, 0, 0, 0, coefficients, x, 0);
        }
        for (int round = 0; round < ROUNDS; round++) {
            SimdPackedMatrix.tile(x, starts, 0, round % 6, x, 0, 1 + round % 2, x, starts, 0, 0);
        }
    }

    private static void readOut() {
        int lanes = SimdSupport.lanes();
        Arithmetic arithmetic = SimdArithmetic.instance();
        float[] x = new float[16 * lanes];
        int[] picks = new int[6];
        for (int round = 0; round < ROUNDS; round++) {
            int length = round % 4 == 0 ? 1 : round % 4 * 3 * lanes + round % 2;
            SimdBlockDiagonal.fold(x, 2 * lanes, 1);
            arithmetic.dot(x, 0, x, 0, length);
            arithmetic.weightedSum(Matrix.wrap(1, length, x), picks, x, round % 7, x, 0);
            arithmetic.exponentiate(x, 0, length, arithmetic.max(x, 0, length));
        }
    }
}

package org.tpopt.core.math;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Matrix;

/**
 * Has the detection loops compiled while {@code detect} is still starting. The Vector API is a hundred times slower
 * until the JIT has compiled its callers. The launchers' {@code detect.options} make it do so after 20 calls, so those
 * calls must take every branch, and nothing else may call the loops before them.
 */
public final class Warmup implements Runnable {
    private static final int ROUNDS = 40;

    private static volatile @Nullable Thread running;

    private Warmup() {}

    /** Returns at once. The work is done on a daemon thread, and has no effect on any result. */
    public static void start() {
        Thread thread = new Thread(new Warmup(), "tpopt-warmup");
        thread.setDaemon(true);
        running = thread;
        thread.start();
    }

    /** Waits for the work to end, if it was started. */
    public static void await() {
        Thread thread = running;
        try {
            if (thread != null) {
                thread.join();
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public void run() {
        if (SimdSupport.obstacle().isPresent()) {
            return;
        }
        // The loops are kept short, since a long one would be compiled a second time, for entry in its middle.
        int lanes = SimdSupport.lanes();
        Arithmetic arithmetic = SimdArithmetic.instance();
        float[] x = new float[64 * lanes];
        float[] coefficients = new float[BlockDiagonal.HEIGHT * lanes];
        int[] starts = new int[6];
        for (int round = 0; round < ROUNDS; round++) {
            SimdBlockDiagonal.tile(x, 0, 0, 0, coefficients, x, 0);
        }
        for (int round = 0; round < ROUNDS; round++) {
            SimdPackedMatrix.tile(x, starts, 0, round % 6, x, 0, 1 + round % 2, x, starts, 0, 0);
        }
        for (int round = 0; round < ROUNDS; round++) {
            SimdBlockDiagonal.fold(x, lanes, 1);
        }
        for (int round = 0; round < ROUNDS; round++) {
            int length = round % 4 == 0 ? 1 : round % 4 * 3 * lanes + round % 2;
            arithmetic.dot(x, 0, x, 0, length);
            arithmetic.weightedSum(Matrix.wrap(1, length, x), starts, x, round % 3, x, 0);
            arithmetic.exponentiate(x, 0, length, arithmetic.max(x, 0, length));
        }
    }
}

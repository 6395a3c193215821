package org.tpopt.core.math;

/**
 * Gets the detection loops compiled while a command is still starting. The Vector API is a hundred times slower until
 * the JIT has compiled its callers, which otherwise costs a short run a second.
 */
public final class Warmup {
    /** Enough calls for the JIT's last tier. */
    private static final int ROUNDS = 6000;

    private Warmup() {}

    /** Returns at once. The work is done on a daemon thread, and has no effect on any result. */
    public static void start() {
        Thread thread = new Thread(Warmup::run, "tpopt-warmup");
        thread.setDaemon(true);
        thread.start();
    }

    private static void run() {
        if (SimdSupport.obstacle().isPresent()) {
            return;
        }
        Arithmetic arithmetic = SimdArithmetic.instance();
        Octets octets = SimdOctets.instance();
        float[] table = new float[24 * Octets.SIZE];
        float[] x = new float[256];
        float[] out = new float[256];
        // Lengths vary, so that every branch is seen and the compiled code need not be thrown away.
        for (int round = 0; round < ROUNDS; round++) {
            octets.combineRows(table, 1 + round % 7, x, 0, 24, out, 0, Octets.SIZE);
            octets.combine(table, 16 + round % 8, Octets.SIZE, x, 0, out, 0);
            octets.combine(x, 4 + round % 3, 40, x, 0, out, 0);
            arithmetic.dot(x, 0, x, 0, round % 150);
            arithmetic.addScaled(1, x, 0, out, 0, round % 70);
            arithmetic.exponentiate(out, 0, 64, 0);
            out[round % 64] = 2;
            arithmetic.argmax(out, 0, 1 + round % 83);
        }
    }
}

package org.tpopt.core.math;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Random streams named by a seed, a purpose and an index, so that what a task draws does not depend on which tasks ran
 * before it or on which thread.
 */
public final class Seeds {
    private Seeds() {}

    public static long derive(long seed, String purpose, long index) {
        return mix(mix(mix(seed) + purpose.hashCode()) + index);
    }

    public static SplittableRandom stream(long seed, String purpose, long index) {
        return new SplittableRandom(derive(seed, purpose, index));
    }

    /** Adds white Gaussian noise of standard deviation {@code sigma} to {@code length} values. */
    public static void addNoise(SplittableRandom random, double sigma, float[] values, int offset, int length) {
        for (int i = offset; i < offset + length; i++) {
            values[i] += (float) (sigma * random.nextGaussian());
        }
    }

    /** {@code count} different numbers from 0 to {@code size - 1}, in random order; all of them if there are fewer. */
    public static int[] sample(SplittableRandom random, int size, int count) {
        int[] all = IntStream.range(0, size).toArray();
        int taken = Math.min(size, count);
        for (int i = 0; i < taken; i++) {
            int j = random.nextInt(i, size);
            int chosen = all[j];
            all[j] = all[i];
            all[i] = chosen;
        }
        return Arrays.copyOf(all, taken);
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}

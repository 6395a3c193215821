package org.tpopt.core.math;

/** An array of working memory for each thread, so that a loop need not allocate one on every call. */
final class PerThread extends ThreadLocal<float[]> {
    private final int length;

    PerThread(int length) {
        this.length = length;
    }

    @Override
    protected float[] initialValue() {
        return new float[length];
    }
}

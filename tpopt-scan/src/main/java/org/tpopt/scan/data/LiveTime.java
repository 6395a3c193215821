package org.tpopt.scan.data;

/** Where whitened samples hold data, and not the zeros of a gap, a gate or the time outside the recording. */
public final class LiveTime {

    /** The samples in a cell, which counts as live if its middle one is. Gaps and gates are far longer. */
    private static final int CELL_SAMPLES = 16;

    /** The cells with data before each cell. */
    private final int[] before;

    public LiveTime(float[] samples) {
        before = new int[samples.length / CELL_SAMPLES + 1];
        for (int cell = 1; cell < before.length; cell++) {
            int middle = cell * CELL_SAMPLES - CELL_SAMPLES / 2;
            before[cell] = before[cell - 1] + (samples[middle] != 0 || samples[middle + 1] != 0 ? 1 : 0);
        }
    }

    /** The share of the samples between two places, in either order, that hold data. */
    public double share(double one, double other) {
        int from = (int) Math.floor(Math.min(one, other) / CELL_SAMPLES);
        int to = (int) Math.floor(Math.max(one, other) / CELL_SAMPLES) + 1;
        return (count(to) - count(from)) / (double) (to - from);
    }

    private int count(int cell) {
        return before[Math.max(0, Math.min(before.length - 1, cell))];
    }
}

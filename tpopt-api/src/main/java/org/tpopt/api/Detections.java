package org.tpopt.api;

import java.util.Optional;

/** A reusable buffer that a {@link Detector} fills, an entry an observation. Its arrays are shared, not copied. */
public final class Detections {
    private final float[] scores;
    private final float[] correlations;
    private final int[] anchors;
    private final Optional<Matrix> recovered;

    private Detections(int capacity, Optional<Matrix> recovered) {
        this.scores = new float[capacity];
        this.correlations = new float[capacity];
        this.anchors = new int[capacity];
        this.recovered = recovered;
    }

    /** Room for {@code capacity} results, without the recovered signals. */
    public static Detections of(int capacity) {
        return new Detections(capacity, Optional.empty());
    }

    /** Room for {@code capacity} results and their recovered signals of {@code length} samples. */
    public static Detections withRecovered(int capacity, int length) {
        return new Detections(capacity, Optional.of(Matrix.zeros(capacity, length)));
    }

    /** The detection statistic: the larger, the likelier a signal. */
    public float[] scores() {
        return scores;
    }

    /** The inner product of each observation with its recovered unit-norm signal. */
    public float[] correlations() {
        return correlations;
    }

    /** The row of {@link Detector#anchors()} at which each search ended. */
    public int[] anchors() {
        return anchors;
    }

    /** The recovered unit-norm signals, a row an observation, if they were asked for. */
    public Optional<Matrix> recovered() {
        return recovered;
    }
}

package org.tpopt.core.detect;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Detections;

/** One thread's room for intermediate results. It has recovered signals only for a caller who wants them. */
final class ReusedDetections {
    private final Detections plain;
    private final int length;
    private @Nullable Detections recovering;

    ReusedDetections(int capacity, int length) {
        plain = Detections.of(capacity);
        this.length = length;
    }

    Detections like(Detections wanted) {
        if (wanted.recovered().isEmpty()) {
            return plain;
        }
        if (recovering == null) {
            recovering = Detections.withRecovered(plain.scores().length, length);
        }
        return recovering;
    }
}

package org.tpopt.python;

import java.util.Optional;
import org.tpopt.api.Detections;
import org.tpopt.api.Matrix;
import org.tpopt.core.DetectionSink;

/** Writes detections into arrays that Python made: one entry, or one row of {@code recovered}, for each observation. */
public record SharedDetections(
        SharedNumbers scores, SharedNumbers correlations, SharedNumbers anchors, Optional<SharedNumbers> recovered)
        implements DetectionSink {
    @Override
    public boolean wantsRecovered() {
        return recovered.isPresent();
    }

    @Override
    public boolean needsOrder() {
        return false;
    }

    @Override
    public void accept(long first, int rows, Detections found) {
        scores.write(first, rows, found.scores());
        correlations.write(first, rows, found.correlations());
        anchors.write(first, rows, found.anchors());
        recovered.ifPresent(into -> {
            Matrix signals = found.recovered().orElseThrow();
            into.write(first * signals.columns(), rows * signals.columns(), signals.data());
        });
    }
}

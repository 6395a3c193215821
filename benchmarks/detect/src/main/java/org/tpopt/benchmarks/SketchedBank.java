package org.tpopt.benchmarks;

import org.tpopt.api.Compute;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.chart.Sketch;
import org.tpopt.core.math.Octets;
import org.tpopt.experiments.rivals.Bank;

/** A bank behind TpopT's own sketch: what the cheap projection gains without any optimisation. */
final class SketchedBank implements Detector {
    private final Sketch sketch;
    private final Matrix templates;
    private final Bank bank;
    private final Octets octets;

    SketchedBank(Sketch sketch, Matrix templates, Compute compute) {
        this.sketch = sketch;
        this.templates = templates;
        octets = Octets.of(compute);
        bank = Bank.of(sketch.project(templates, octets), compute);
    }

    @Override
    public int length() {
        return sketch.length();
    }

    @Override
    public Cost cost() {
        long multiplications = sketch.multiplications() + bank.cost().multiplications();
        return new Cost((int) ((multiplications + length() - 1) / length()), multiplications);
    }

    @Override
    public Table anchors() {
        return bank.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        int rows = observations.rows();
        Detections found = Detections.of(rows);
        bank.detect(sketch.project(observations, octets), found);
        System.arraycopy(found.scores(), 0, out.scores(), 0, rows);
        System.arraycopy(found.correlations(), 0, out.correlations(), 0, rows);
        System.arraycopy(found.anchors(), 0, out.anchors(), 0, rows);
        out.recovered().ifPresent(signals -> {
            for (int row = 0; row < rows; row++) {
                System.arraycopy(templates.row(found.anchors()[row]), 0, signals.data(), row * length(), length());
            }
        });
    }
}

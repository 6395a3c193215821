package org.tpopt.embedding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.Embedding;
import org.tpopt.api.Matrix;
import org.tpopt.api.Options;
import org.tpopt.testkit.EmbeddingContract;
import org.tpopt.testkit.PlainCompute;

class IsomapTest extends EmbeddingContract {
    @Override
    protected Embedding provider() {
        return new Isomap();
    }

    @Test
    void unrollsAnArcToItsLengthThoughMostSignalsAreOutsideTheGraph() {
        int count = 1500;
        double step = 5.0 / count;
        Matrix arc = Matrix.zeros(count, 2);
        for (int i = 0; i < count; i++) {
            arc.set(i, 0, (float) Math.cos(i * step));
            arc.set(i, 1, (float) Math.sin(i * step));
        }
        Matrix line = new Isomap().embed(arc, 1, 1, Options.none().with("graph-nodes", 400), PlainCompute.serial());
        for (int i = 0; i < count; i++) {
            assertThat((double) Math.abs(line.get(i, 0) - line.get(0, 0))).isCloseTo(i * step, within(0.02));
        }
    }

    @Test
    void bridgesSeparateClusters() {
        Matrix points = Matrix.zeros(60, 1);
        for (int i = 0; i < 60; i++) {
            points.set(i, 0, 0.01f * i + (i < 30 ? 0 : 10));
        }
        Matrix line = new Isomap().embed(points, 1, 1, Options.none(), PlainCompute.serial());
        assertThat(Math.abs(line.get(59, 0) - line.get(0, 0))).isCloseTo(10.59f, within(0.01f));
    }
}

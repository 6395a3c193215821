package org.tpopt.core.chart;

import java.util.Optional;
import org.tpopt.api.Cost;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;

/**
 * The tables of the default detector: a tree of charts and the spaces that they live in.
 *
 * @param sketch a first projection of the observation; without one, each measurement is a whole inner product
 * @param basis the family's span, r orthonormal rows over the sketch's coordinates or else over the samples
 * @param root where every search starts
 * @param variance of one measurement about its noiseless value
 * @param scoresLikelihood whether the score is the log-likelihood ratio against noise, or else the correlation
 * @param anchors the coordinates and parameters of the points at which searches end
 */
public record Atlas(
        Optional<Sketch> sketch, Matrix basis, Chart root, double variance, boolean scoresLikelihood, Table anchors) {
    private static final String LIKELIHOOD = "likelihood";
    private static final String CORRELATION = "correlation";

    static Atlas load(ModelData data) {
        Optional<Sketch> sketch = data.has("sketch.bounds") ? Optional.of(Sketch.load(data)) : Optional.empty();
        Matrix basis = data.matrix("basis");
        data.require(basis.columns() > 0 && sketch.stream().allMatch(s -> s.width() == basis.columns()), "basis");
        double variance = data.number("variance");
        data.require(variance > 0, "variance");
        String score = data.text("score");
        data.require(score.equals(LIKELIHOOD) || score.equals(CORRELATION), "score");
        Table anchors = data.table("anchors");
        Chart root = ChartReader.read(data, basis.rows(), anchors.rows());
        return new Atlas(sketch, basis, root, variance, score.equals(LIKELIHOOD), anchors);
    }

    ModelData store() {
        ModelData data = ModelData.ofKind(ChartDetector.KIND)
                .put("basis", basis)
                .putNumber("variance", variance)
                .put("score", scoresLikelihood ? LIKELIHOOD : CORRELATION)
                .put("anchors", anchors);
        sketch.ifPresent(present -> present.store(data));
        root.store(data);
        return data;
    }

    int length() {
        return sketch.map(Sketch::length).orElse(basis.columns());
    }

    Cost cost() {
        int sketching = sketch.map(Sketch::multiplications).orElse(0);
        long measuring = sketching + (long) root.mostMeasurements() * basis.columns();
        return new Cost(
                (int) ((measuring + length() - 1) / length()), sketching + root.mostMultiplications(basis.columns()));
    }
}

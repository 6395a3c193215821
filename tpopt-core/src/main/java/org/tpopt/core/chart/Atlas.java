package org.tpopt.core.chart;

import java.util.Optional;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.Table;
import org.tpopt.core.detect.Sketch;
import org.tpopt.core.detect.SketchedDetector;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Arithmetic;

/**
 * The tables of the default detector: a tree of charts and the spaces that they live in.
 *
 * @param sketch a first projection of the observation; without one, each measurement is a whole inner product
 * @param basis the family's subspace, r orthonormal rows over the sketch's coordinates or else over the samples
 * @param root where every search starts
 * @param variance of one measurement about its noiseless value
 * @param anchors the coordinates and parameters of the points at which searches end
 */
public record Atlas(Optional<Sketch> sketch, Matrix basis, Chart root, double variance, Score score, Table anchors) {
    public static final String KIND = "charts";

    public static Atlas load(ModelData data) {
        Optional<Sketch> sketch = data.has("sketch.bounds") ? Optional.of(Sketch.load(data)) : Optional.empty();
        Matrix basis = data.matrix("basis");
        data.require(basis.columns() > 0 && sketch.stream().allMatch(s -> s.width() == basis.columns()), "basis");
        double variance = data.number("variance");
        data.require(variance > 0, "variance");
        Table anchors = data.table("anchors");
        Chart root = ChartReader.read(data, basis.rows(), anchors.rows());
        return new Atlas(sketch, basis, root, variance, score(data), anchors);
    }

    private static Score score(ModelData data) {
        for (Score score : Score.values()) {
            if (score.stored.equals(data.text("score"))) {
                return score;
            }
        }
        throw data.unsound("score");
    }

    public ModelData store() {
        ModelData data = ModelData.ofKind(KIND)
                .put("basis", basis)
                .putNumber("variance", variance)
                .put("score", score.stored)
                .put("anchors", anchors);
        sketch.ifPresent(present -> present.store(data));
        root.store(data);
        return data;
    }

    /** The search, behind the sketch if there is one. It expects unit-norm signals in noise of the fitted level. */
    public Detector detector(Arithmetic arithmetic) {
        Detector search = new ChartSearch(this, arithmetic);
        return sketch.isPresent() ? new SketchedDetector(sketch.get(), search, arithmetic) : search;
    }
}

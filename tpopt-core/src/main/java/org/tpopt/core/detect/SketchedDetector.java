package org.tpopt.core.detect;

import java.io.IOException;
import org.tpopt.api.Cost;
import org.tpopt.api.Detections;
import org.tpopt.api.Detector;
import org.tpopt.api.Matrix;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.BlockDiagonal;

/** Projects observations on a {@link Sketch}, and hands their coordinates to a detector that works in those. */
public final class SketchedDetector implements Detector {
    /**
     * Observations that are read from a file at a time: few, so that they are still in the cache when sketched. The
     * copy is a fifth of the work, but JDK 17 and 25 have no common way to load vectors straight from a mapped file or
     * a NumPy array.
     */
    private static final int ROWS_PER_READ = 6;

    private final Sketch sketch;
    private final BlockDiagonal projection;
    private final Detector search;
    private final int batch;
    private final Workspaces<SketchedBatch> workspaces;

    public SketchedDetector(Sketch sketch, Detector search, Arithmetic arithmetic) {
        this.sketch = sketch;
        this.projection = sketch.pack(arithmetic);
        this.search = search;
        this.batch = Batches.rows(sketch.width());
        this.workspaces = new Workspaces<>(() -> new SketchedBatch(sketch, batch));
    }

    private SketchedDetector(SketchedDetector same, Detector search) {
        this.sketch = same.sketch;
        this.projection = same.projection;
        this.search = search;
        this.batch = same.batch;
        this.workspaces = same.workspaces;
    }

    /** The detector in the sketch's coordinates. */
    public Detector search() {
        return search;
    }

    /** The same sketch, and the same buffers, before another detector. */
    SketchedDetector with(Detector other) {
        return new SketchedDetector(this, other);
    }

    @Override
    public int length() {
        return sketch.length();
    }

    @Override
    public Cost cost() {
        return withSketch(search.cost());
    }

    @Override
    public Cost worstCost() {
        return withSketch(search.worstCost());
    }

    private Cost withSketch(Cost searching) {
        long measuring = sketch.multiplications() + (long) searching.innerProducts() * sketch.width();
        return new Cost(
                (int) ((measuring + length() - 1) / length()), sketch.multiplications() + searching.multiplications());
    }

    @Override
    public Table anchors() {
        return search.anchors();
    }

    @Override
    public void detect(Matrix observations, Detections out) {
        Batches.requireLength("The observations", observations.rows(), observations.columns(), this);
        detect(observations, 0, observations.rows(), out);
    }

    /** Detects in the rows from {@code from} up to {@code to}, into the same entries of {@code out}. */
    void detect(Matrix observations, int from, int to, Detections out) {
        SketchedBatch workspace = workspaces.borrow();
        for (int first = from; first < to; first += batch) {
            int rows = Math.min(batch, to - first);
            projection.multiply(observations.data(), first * length(), rows, workspace.coordinates.data(), 0);
            workspace.search(search, rows, out, first);
        }
        workspaces.giveBack(workspace);
    }

    /** Detects in at most a batch of rows of a reader, from row {@code first}, into the start of {@code out}. */
    void detect(SignalReader reader, long first, int rows, Detections out) throws IOException {
        SketchedBatch workspace = workspaces.borrow();
        for (int done = 0; done < rows; done += workspace.rowsPerRead) {
            int count = Math.min(workspace.rowsPerRead, rows - done);
            reader.read(first + done, count, workspace.samples);
            projection.multiply(workspace.samples, 0, count, workspace.coordinates.data(), done * sketch.width());
        }
        workspace.search(search, rows, out, 0);
        workspaces.giveBack(workspace);
    }

    private static final class SketchedBatch {
        private final Sketch sketch;
        private final int rowsPerRead;
        private final float[] samples;
        private final Matrix coordinates;
        private final ReusedDetections found;

        SketchedBatch(Sketch sketch, int batch) {
            this.sketch = sketch;
            this.rowsPerRead = Math.min(ROWS_PER_READ, Batches.rows(sketch.length()));
            this.samples = new float[rowsPerRead * sketch.length()];
            this.coordinates = Matrix.zeros(batch, sketch.width());
            this.found = new ReusedDetections(batch, sketch.width());
        }

        /** Searches the first {@code rows} coordinates, into the entries of {@code out} from {@code first}. */
        void search(Detector detector, int rows, Detections out, int first) {
            Detections part = found.like(out);
            detector.detect(Batches.head(coordinates, rows), part);
            Batches.copyScores(part, 0, out, first, rows);
            if (out.recovered().isPresent()) {
                float[] recovered = part.recovered().orElseThrow().data();
                float[] signals = out.recovered().orElseThrow().data();
                for (int row = 0; row < rows; row++) {
                    sketch.expand(recovered, row * sketch.width(), signals, (first + row) * sketch.length());
                }
            }
        }
    }
}

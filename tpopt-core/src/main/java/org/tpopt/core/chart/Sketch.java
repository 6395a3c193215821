package org.tpopt.core.chart;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Octets;

/**
 * An orthonormal projection that costs eight multiplications a sample, however many coordinates it yields: the
 * observation is cut into pieces, and each piece is measured along eight directions of its own. Pieces are long where
 * the family is slow and short where it is fast. Samples before the first piece and after the last are skipped.
 *
 * @param length samples in an observation
 * @param start the first sample of the first piece
 * @param pieces for each piece in turn, its directions as a table for {@link Octets}: samples x 8
 */
public record Sketch(int length, int start, List<float[]> pieces) {
    public static Sketch load(ModelData data) {
        int length = data.integer("sketch.length");
        int[] bounds = data.ints("sketch.bounds");
        Matrix directions = data.matrix("sketch.directions");
        data.require(bounds.length > 1 && bounds[0] >= 0 && bounds[bounds.length - 1] <= length, "sketch.bounds");
        data.require(
                directions.columns() == Octets.SIZE && directions.rows() == bounds[bounds.length - 1] - bounds[0],
                "sketch.directions");
        List<float[]> pieces = new ArrayList<>();
        for (int p = 1; p < bounds.length; p++) {
            data.require(bounds[p - 1] < bounds[p] && bounds[p] <= bounds[bounds.length - 1], "sketch.bounds");
            pieces.add(directions
                    .slice(bounds[p - 1] - bounds[0], bounds[p] - bounds[0])
                    .data());
        }
        return new Sketch(length, bounds[0], pieces);
    }

    void store(ModelData data) {
        int[] bounds = new int[pieces.size() + 1];
        Matrix directions = Matrix.zeros(multiplications() / Octets.SIZE, Octets.SIZE);
        bounds[0] = start;
        for (int p = 0; p < pieces.size(); p++) {
            float[] piece = pieces.get(p);
            System.arraycopy(piece, 0, directions.data(), (bounds[p] - start) * Octets.SIZE, piece.length);
            bounds[p + 1] = bounds[p] + piece.length / Octets.SIZE;
        }
        data.put("sketch.length", length).put("sketch.bounds", bounds).put("sketch.directions", directions);
    }

    /** The number of coordinates. */
    public int width() {
        return pieces.size() * Octets.SIZE;
    }

    public int multiplications() {
        return pieces.stream().mapToInt(piece -> piece.length).sum();
    }

    /** The coordinates of each row. */
    public Matrix project(Matrix observations, Octets octets) {
        Matrix coordinates = Matrix.zeros(observations.rows(), width());
        project(observations, 0, observations.rows(), coordinates.data(), octets);
        return coordinates;
    }

    /** Writes the coordinates of {@code rows} observations, from row {@code first}, to the start of {@code out}. */
    void project(Matrix observations, int first, int rows, float[] out, Octets octets) {
        int at = first * length + start;
        for (int p = 0; p < pieces.size(); p++) {
            float[] piece = pieces.get(p);
            octets.combineRows(piece, rows, observations.data(), at, length, out, p * Octets.SIZE, width());
            at += piece.length / Octets.SIZE;
        }
    }

    /** Whether the samples that the pieces skip are finite. The others show in the coordinates. */
    boolean skipsOnlyFinite(Matrix observations, int row, int end, Arithmetic arithmetic) {
        float[] x = observations.data();
        int at = row * length;
        return Float.isFinite(
                arithmetic.dot(x, at, x, at, start) + arithmetic.dot(x, at + end, x, at + end, length - end));
    }

    /** The sample after the last piece. */
    int end() {
        return start + multiplications() / Octets.SIZE;
    }

    /** Writes the signal that has the given coordinates. */
    void expand(float[] coordinates, float[] signal, int offset) {
        Arrays.fill(signal, offset, offset + length, 0);
        int at = offset + start;
        for (int p = 0; p < pieces.size(); p++) {
            float[] piece = pieces.get(p);
            for (int i = 0; i < piece.length; i++) {
                signal[at + i / Octets.SIZE] += piece[i] * coordinates[p * Octets.SIZE + i % Octets.SIZE];
            }
            at += piece.length / Octets.SIZE;
        }
    }
}

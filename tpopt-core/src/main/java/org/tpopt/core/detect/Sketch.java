package org.tpopt.core.detect;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.api.Matrix;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.BlockDiagonal;

/**
 * An orthonormal projection that costs eight multiplications a sample, however many coordinates it yields: the
 * observation is cut into pieces, and each piece is measured along eight directions of its own. Pieces are long where
 * the family is slow and short where it is fast. Samples before the first piece and after the last count for
 * nothing.
 *
 * @param length samples in an observation
 * @param start the first sample of the first piece
 * @param pieces for each piece in turn, its directions: samples x 8
 */
public record Sketch(int length, int start, List<Matrix> pieces) {
    /** The directions of a piece. */
    public static final int DIRECTIONS = BlockDiagonal.HEIGHT;

    public static Sketch load(ModelData data) {
        int length = data.integer("sketch.length");
        int[] bounds = data.ints("sketch.bounds");
        Matrix directions = data.matrix("sketch.directions");
        data.require(bounds.length > 1 && bounds[0] >= 0 && bounds[bounds.length - 1] <= length, "sketch.bounds");
        data.require(
                directions.columns() == DIRECTIONS && directions.rows() == bounds[bounds.length - 1] - bounds[0],
                "sketch.directions");
        List<Matrix> pieces = new ArrayList<>();
        for (int p = 1; p < bounds.length; p++) {
            data.require(bounds[p - 1] < bounds[p] && bounds[p] <= bounds[bounds.length - 1], "sketch.bounds");
            pieces.add(directions.slice(bounds[p - 1] - bounds[0], bounds[p] - bounds[0]));
        }
        return new Sketch(length, bounds[0], pieces);
    }

    public void store(ModelData data) {
        int[] bounds = new int[pieces.size() + 1];
        Matrix directions = Matrix.zeros(pieces.stream().mapToInt(Matrix::rows).sum(), DIRECTIONS);
        bounds[0] = start;
        for (int p = 0; p < pieces.size(); p++) {
            place(pieces.get(p), directions, bounds[p] - start);
            bounds[p + 1] = bounds[p] + pieces.get(p).rows();
        }
        data.put("sketch.length", length).put("sketch.bounds", bounds).put("sketch.directions", directions);
    }

    /** The number of coordinates. */
    public int width() {
        return pieces.size() * DIRECTIONS;
    }

    long multiplications() {
        return (long) length * DIRECTIONS;
    }

    /** The coordinates of each row. */
    public Matrix project(Matrix observations, Arithmetic arithmetic) {
        Matrix coordinates = Matrix.zeros(observations.rows(), width());
        pack(arithmetic).multiply(observations.data(), 0, observations.rows(), coordinates.data(), 0);
        return coordinates;
    }

    /** The end pieces are widened with zeros to cover every sample, so that one that is not finite always shows. */
    BlockDiagonal pack(Arithmetic arithmetic) {
        List<Matrix> blocks = new ArrayList<>();
        for (int p = 0, from = start; p < pieces.size(); from += pieces.get(p++).rows()) {
            int before = p == 0 ? start : 0;
            int rows = p == pieces.size() - 1 ? length - from : pieces.get(p).rows();
            blocks.add(Matrix.zeros(before + rows, DIRECTIONS));
            place(pieces.get(p), blocks.get(p), before);
        }
        return arithmetic.packDiagonal(blocks);
    }

    /** Writes the signal that has the given coordinates. */
    void expand(float[] coordinates, int coordinatesOffset, float[] signal, int offset) {
        Arrays.fill(signal, offset, offset + length, 0);
        int at = offset + start;
        for (int p = 0; p < pieces.size(); p++) {
            Matrix piece = pieces.get(p);
            for (int i = 0; i < piece.rows(); i++, at++) {
                for (int j = 0; j < DIRECTIONS; j++) {
                    signal[at] += piece.get(i, j) * coordinates[coordinatesOffset + p * DIRECTIONS + j];
                }
            }
        }
    }

    private static void place(Matrix piece, Matrix into, int row) {
        System.arraycopy(piece.data(), 0, into.data(), row * DIRECTIONS, piece.rows() * DIRECTIONS);
    }
}

package org.tpopt.scan.dsp;

import static org.tpopt.core.math.Lanes.POINT;
import static org.tpopt.core.math.Lanes.WIDTH;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.core.math.Lanes;

/**
 * One long complex Fourier transform in single precision, made of many short ones in SIMD lanes (Bailey's four steps).
 * The sequence is written row by row into a matrix. Each column is transformed, element (m, k) is turned by 2 pi m k /
 * size, and each row is transformed. The result is read column by column. For one thread.
 */
public final class LongFft {
    /** The least size, at which a row and a column each fill the widest vector. */
    public static final int LEAST_SIZE = 256;

    private static final Map<Integer, float[][]> TWIDDLES = new ConcurrentHashMap<>();

    private final Lanes lanes;
    private final int size;
    private final int rows;
    private final int columns;
    private final float[][] twiddles;

    /** The matrix, a column in each lane. */
    private final float[][] byColumn;

    /** Its transform, a row in each lane. */
    private final float[][] byRow;

    private final LaneFft ofColumns;
    private final LaneFft ofRows;

    /** Takes a power of two, from {@link #LEAST_SIZE}. */
    public LongFft(Lanes lanes, int size) {
        this.lanes = lanes;
        this.size = size;
        // Transforms of 512 points need no pass of radix 2, and so cost least for each bit.
        int square = 1 << (Integer.numberOfTrailingZeros(size) / 2);
        rows = size >= 512 * 32 ? Math.max(512, square) : square;
        columns = size / rows;
        byColumn = matrix();
        byRow = new float[rows / WIDTH][columns * POINT];
        ofColumns = LaneFft.of(rows);
        ofRows = LaneFft.of(columns);
        twiddles = TWIDDLES.computeIfAbsent(size, unused -> twiddles());
    }

    /** Room for a sequence, as {@link #arrange} lays it out. */
    public float[][] matrix() {
        return new float[columns / WIDTH][rows * POINT];
    }

    /** Lays a plain complex sequence out for {@link #correlate}. */
    public void arrange(float[] plain, float[][] matrix) {
        for (int row = 0; row < rows; row++) {
            arrangeRow(plain, row, matrix);
        }
    }

    /** Writes, as plain complex, out[m] = the sum over k of spectrum[k] conj(filter[k]) exp(2 pi i k m / size). */
    public void correlate(float[][] spectrum, float[][] filter, float[] out) {
        for (int pack = 0; pack < byColumn.length; pack++) {
            lanes.timesConjugate(spectrum[pack], filter[pack], byColumn[pack]);
            transformColumns(pack);
        }
        transformRows(out);
    }

    /** In place, on plain complex: value m becomes the sum over k of value k times exp(2 pi i k m / size). */
    public void inverse(float[] values) {
        arrange(values, byColumn);
        for (int pack = 0; pack < byColumn.length; pack++) {

            transformColumns(pack);
        }
        transformRows(values);
    }

    /**
     * In place: the spectrum of {@code 2 * size} real samples, as {@link RealFft#forward} lays it out. Taken in pairs they
     * are complex. The transform Z of those gives the spectrum E of the even samples and O of the odd ones, and
     * X(k) = E(k) + O(k) exp(-i pi k / size).
     */
    public void forwardReal(float[] values) {
        inverse(values);
        values[0] += values[1];
        values[1] = 0;
        double stepCos = Math.cos(Math.PI / size);
        double stepSin = Math.sin(Math.PI / size);
        double cos = stepCos;
        double sin = stepSin;
        // An inverse transform holds Z(k) at -k.
        for (int i = 2, j = 2 * size - 2; i <= j; i += 2, j -= 2) {
            float evenRe = (values[j] + values[i]) / 2;
            float evenIm = (values[j + 1] - values[i + 1]) / 2;
            float oddRe = (values[j + 1] + values[i + 1]) / 2;
            float oddIm = (values[i] - values[j]) / 2;
            float turnedRe = oddRe * (float) cos + oddIm * (float) sin;
            float turnedIm = oddIm * (float) cos - oddRe * (float) sin;
            values[i] = evenRe + turnedRe;
            values[i + 1] = evenIm + turnedIm;
            values[j] = evenRe - turnedRe;
            values[j + 1] = turnedIm - evenIm;
            double next = cos * stepCos - sin * stepSin;
            sin = sin * stepCos + cos * stepSin;
            cos = next;
        }
    }

    private void transformColumns(int pack) {
        ofColumns.inverseReordered(lanes, byColumn[pack]);
        lanes.timesConjugate(byColumn[pack], twiddles[pack], byColumn[pack]);
    }

    private void transformRows(float[] out) {
        for (int pack = 0; pack < byRow.length; pack++) {
            gatherRows(pack);
            ofRows.inverseReordered(lanes, byRow[pack]);
        }
        for (int column = 0; column < columns; column++) {
            readColumn(column, out);
        }
    }

    private void arrangeRow(float[] plain, int row, float[][] matrix) {
        for (int pack = 0; pack < matrix.length; pack++) {
            float[] target = matrix[pack];
            int from = 2 * row * columns + pack * POINT;
            int to = ofColumns.place(row) * POINT;
            for (int lane = 0; lane < WIDTH; lane++) {
                target[to + lane] = plain[from + 2 * lane];
                target[to + WIDTH + lane] = plain[from + 2 * lane + 1];
            }
        }
    }

    private void gatherRows(int pack) {
        float[] target = byRow[pack];
        for (int column = 0; column < columns; column++) {
            float[] source = byColumn[column / WIDTH];
            int from = pack * WIDTH * POINT + column % WIDTH;
            int to = ofRows.place(column) * POINT;
            for (int lane = 0; lane < WIDTH; lane++) {
                target[to + lane] = source[from + lane * POINT];
                target[to + WIDTH + lane] = source[from + lane * POINT + WIDTH];
            }
        }
    }

    private void readColumn(int column, float[] plain) {
        for (int pack = 0; pack < byRow.length; pack++) {
            float[] source = byRow[pack];
            int from = column * POINT;
            int to = 2 * column * rows + pack * POINT;
            for (int lane = 0; lane < WIDTH; lane++) {
                plain[to + 2 * lane] = source[from + lane];
                plain[to + 2 * lane + 1] = source[from + WIDTH + lane];
            }
        }
    }

    /** They are conjugates, as {@link Lanes#timesConjugate} takes them. */
    private float[][] twiddles() {
        float[][] matrix = matrix();
        for (int column = 0; column < columns; column++) {
            double stepCos = Math.cos(2 * Math.PI * column / size);
            double stepSin = -Math.sin(2 * Math.PI * column / size);
            double cos = 1;
            double sin = 0;
            for (int at = column % WIDTH; at < rows * POINT; at += POINT) {
                matrix[column / WIDTH][at] = (float) cos;
                matrix[column / WIDTH][at + WIDTH] = (float) sin;
                double next = cos * stepCos - sin * stepSin;
                sin = sin * stepCos + cos * stepSin;
                cos = next;
            }
        }
        return matrix;
    }
}

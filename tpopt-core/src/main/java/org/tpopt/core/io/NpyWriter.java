package org.tpopt.core.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.tpopt.api.Matrix;

/** Streams a float32 matrix in NumPy's {@code .npy} format, version 1. */
public final class NpyWriter {
    private static final int PREFIX_BYTES = 10;
    private static final int ALIGNMENT = 64;

    private final OutputStream out;
    private final ByteBuffer buffer = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);

    /** Writes the header; the caller then appends exactly {@code rows} rows and closes the stream. */
    public NpyWriter(OutputStream out, long rows, int columns) throws IOException {
        this.out = out;
        writeHeader(out, "<f4", rows, columns);
    }

    /** Writes columns of one length as a float64 matrix, atomically. */
    public static void writeColumns(Path file, double[]... columns) throws IOException {
        AtomicFile.write(file, out -> {
            writeHeader(out, "<f8", columns[0].length, columns.length);
            ByteBuffer number = ByteBuffer.allocate(Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
            for (int row = 0; row < columns[0].length; row++) {
                for (double[] column : columns) {
                    out.write(number.putDouble(0, column[row]).array());
                }
            }
        });
    }

    private static void writeHeader(OutputStream out, String type, long rows, int columns) throws IOException {
        String dictionary =
                "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + rows + ", " + columns + "), }";
        String header =
                dictionary + " ".repeat(Math.floorMod(-PREFIX_BYTES - dictionary.length() - 1, ALIGNMENT)) + "\n";
        out.write(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0, (byte) header.length(), 0});
        out.write(header.getBytes(StandardCharsets.US_ASCII));
    }

    /** Writes a whole matrix, atomically. */
    public static void write(Path file, Matrix matrix) throws IOException {
        AtomicFile.write(file, out -> new NpyWriter(out, matrix.rows(), matrix.columns()).append(matrix));
    }

    public void append(Matrix rows) throws IOException {
        int total = rows.rows() * rows.columns();
        int step = buffer.capacity() / Float.BYTES;
        for (int from = 0; from < total; from += step) {
            int count = Math.min(step, total - from);
            buffer.asFloatBuffer().put(rows.data(), from, count);
            out.write(buffer.array(), 0, count * Float.BYTES);
        }
    }
}

package org.tpopt.signals.numpy;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Table;
import org.tpopt.signals.array.BufferValues;
import org.tpopt.signals.array.Columns;
import org.tpopt.signals.array.Grid;
import org.tpopt.signals.array.Values;

/**
 * Signals as {@code coefficients x basis}, the form that {@code tpopt_export.compact} writes. A row is expanded when
 * it is read.
 *
 * @param coefficients N x K
 * @param basis K rows of D samples
 */
record CompactFamily(Grid coefficients, float[][] basis, Table parameters, OptionalDouble sampleRate)
        implements SignalReader {
    private static final String PARAMETERS = "parameters/";

    /** Reads the first {@code most} signals of an archive. */
    static CompactFamily read(String origin, InputStream archive, int most) throws IOException {
        Map<String, Grid> arrays = new HashMap<>();
        List<String> names = new ArrayList<>();
        List<Values> columns = new ArrayList<>();
        try (ZipInputStream zip = new ZipInputStream(archive)) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                String name = entry.getName().replace(".npy", "");
                NpyHeader header = NpyHeader.read(origin, zip);
                Values values = BufferValues.wrap(
                        ByteBuffer.wrap(zip.readAllBytes()), header.requireNumbers(origin), header.order());
                long[] shape = header.shape();
                arrays.put(name, Grid.rowMajor(values, shape[0], shape.length > 1 ? shape[1] : 1));
                if (name.startsWith(PARAMETERS)) {
                    names.add(name.substring(PARAMETERS.length()));
                    columns.add(values);
                }
            }
        }
        Grid all = Objects.requireNonNull(arrays.get("coefficients"));
        Grid coefficients = all.rows(0, Math.min(most, all.rows()));
        Grid stored = Objects.requireNonNull(arrays.get("basis"));
        float[][] basis = new float[(int) stored.rows()][(int) stored.columns()];
        for (int k = 0; k < basis.length; k++) {
            stored.readRows(k, 1, basis[k]);
        }
        double rate = Objects.requireNonNull(arrays.get("sample_rate")).get(0, 0);
        return new CompactFamily(
                coefficients,
                basis,
                Columns.table(origin, names, columns, coefficients.rows()),
                OptionalDouble.of(rate));
    }

    @Override
    public int length() {
        return basis[0].length;
    }

    @Override
    public long count() {
        return coefficients.rows();
    }

    @Override
    public void read(long first, int rows, float[] into) throws IOException {
        Objects.checkFromIndexSize(first, rows, count());
        float[] weights = new float[basis.length];
        float[] signal = new float[length()];
        for (int row = 0; row < rows; row++) {
            coefficients.readRows(first + row, 1, weights);
            Arrays.fill(signal, 0);
            for (int k = 0; k < basis.length; k++) {
                addScaled(weights[k], basis[k], signal);
            }
            System.arraycopy(signal, 0, into, row * signal.length, signal.length);
        }
    }

    /** Both arrays take one index, so that the JIT vectorises the loop. */
    private static void addScaled(float weight, float[] direction, float[] sum) {
        for (int i = 0; i < sum.length; i++) {
            sum[i] += weight * direction[i];
        }
    }

    @Override
    public void close() {}
}

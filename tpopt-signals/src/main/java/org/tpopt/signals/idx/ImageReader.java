package org.tpopt.signals.idx;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import org.tpopt.api.SignalReader;
import org.tpopt.signals.array.Grid;

/** Gives {@code count} rows by going round the chosen images. */
record ImageReader(Grid images, int[] chosen, long count, Optional<RandomMotion> motion, boolean unitNorm)
        implements SignalReader {
    @Override
    public int length() {
        return (int) images.columns();
    }

    @Override
    public void read(long first, int rows, float[] into) throws IOException {
        Objects.checkFromIndexSize(first, rows, count);
        float[] image = new float[length()];
        for (int row = 0; row < rows; row++) {
            int offset = row * image.length;
            images.readRows(chosen[(int) ((first + row) % chosen.length)], 1, image);
            if (motion.isPresent()) {
                motion.get().apply(first + row, image, into, offset);
            } else {
                System.arraycopy(image, 0, into, offset, image.length);
            }
            if (unitNorm) {
                normalise(into, offset, offset + image.length);
            }
        }
    }

    /** A blank image stays blank. */
    private static void normalise(float[] values, int from, int to) {
        double energy = 0;
        for (int i = from; i < to; i++) {
            energy += (double) values[i] * values[i];
        }
        double scale = energy > 0 ? 1 / Math.sqrt(energy) : 1;
        for (int i = from; i < to; i++) {
            values[i] = (float) (values[i] * scale);
        }
    }

    @Override
    public void close() {}
}

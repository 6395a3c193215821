package org.tpopt.core;

import java.io.IOException;
import java.io.UncheckedIOException;
import org.tpopt.api.InputException;
import org.tpopt.api.Matrix;
import org.tpopt.api.Progress;
import org.tpopt.api.SignalReader;
import org.tpopt.core.detect.Batches;
import org.tpopt.core.detect.OrderedBatches;

/** Observations that a model scores on all threads and in bounded memory, however many there are. */
public final class DetectionStream {
    /** The noise is estimated from this many runs of rows, spread evenly over the file. */
    private static final int NOISE_RUNS = 16;

    private static final int VALUES_PER_RUN = 1 << 16;
    private static final int MOST_ROWS_PER_RUN = 256;

    private final Model model;
    private final String origin;
    private final SignalReader reader;

    /**
     * Takes a reader, which the caller closes. {@code origin} names it in messages.
     *
     * @throws InputException if it is empty, or its rows' length or rate is not the model's
     */
    public DetectionStream(Model model, String origin, SignalReader reader) {
        this.model = model;
        this.origin = origin;
        this.reader = reader;
        if (reader.count() == 0) {
            throw new InputException(origin + " holds no observations. Give at least one row.");
        }
        Batches.requireLength(origin, reader.count(), reader.length(), model.detector());
        if (reader.sampleRate().isPresent() && model.sampleRate().isPresent()) {
            double given = reader.sampleRate().getAsDouble();
            double fitted = model.sampleRate().getAsDouble();
            if (Math.abs(given / fitted - 1) > 1e-6) {
                throw new InputException(origin + " is sampled at " + given + " Hz, but the model at " + fitted
                        + " Hz. Resample the observations, or fit at their rate.");
            }
        }
    }

    /** {@link Model#estimateNoise}, from rows all over the reader. */
    public double estimateNoise() throws IOException {
        int length = reader.length();
        int run = sampleRows(length) / NOISE_RUNS;
        int total = (int) Math.min(reader.count(), sampleRows(length));
        Matrix sample = Matrix.wrap(total, length, model.noiseSamples().borrow());
        float[] buffer = new float[run * length];
        for (int row = 0; row < total; row += run) {
            int rows = Math.min(run, total - row);
            reader.read(row * reader.count() / total, rows, buffer);
            System.arraycopy(buffer, 0, sample.data(), row * length, rows * length);
        }
        double noise = model.estimateNoise(sample);
        model.noiseSamples().giveBack(sample.data());
        return noise;
    }

    /** The most rows of this length from which the noise is estimated. */
    static int sampleRows(int length) {
        return NOISE_RUNS * Math.max(1, Math.min(MOST_ROWS_PER_RUN, VALUES_PER_RUN / length));
    }

    /**
     * Scores every observation.
     *
     * @param noise the standard deviation of one sample's noise, as {@link Model#detector(double)} takes it
     * @throws InputException at the first row that cannot be read or is not finite; the sink has had the batches before
     *     it, and perhaps later ones if it {@linkplain DetectionSink#needsOrder needs no order}
     */
    public void detect(double noise, DetectionSink sink, Progress progress) throws IOException {
        try {
            new OrderedBatches(origin, reader, model.detector(noise), sink).run(model.compute(), progress);
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }
}

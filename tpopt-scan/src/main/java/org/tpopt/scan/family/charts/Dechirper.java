package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.LongFft;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.Waveform;

/**
 * Correlates whitened data with the phases of one group of references, by overlap-save: y is the inverse transform of
 * D(f) w(f) R*(f), for the whitening gain w and an all-pass chirp R. Only the positive frequencies are kept, so y is
 * complex, and half the rate holds it. It is linear in R, and so a reference's y is that of the group's shared chirp, plus
 * that of their difference, which lies under the split and needs a far lower rate. For one thread.
 */
final class Dechirper {
    /**
     * A complex series, of which only a range is known.
     *
     * @param values plain complex, scaled so that a block's transform is that of the real series at the full rate
     * @param from the sample of the data at which it starts
     * @param decimation the samples of the data from one value to the next
     */
    record DechirpedSeries(float[] values, int from, int decimation) {}

    private final Whitened data;
    private final int from;
    private final int to;

    /** The samples in a transform. Each yields all but the {@link #overlap}, of which {@link #after} are at its end. */
    private final int size;

    private final int overlap;
    private final int after;

    private final LongFft lowTransform;

    /** The bins under the split: of the data in each transform, and of the shared chirp. */
    private final List<float[][]> lowSpectra = new ArrayList<>();

    private final float[] lowShared;
    private final float[][] lowChirp;
    private final float[] lowBuffer;
    private final DechirpedSeries difference;

    /** The data's correlation with the shared chirp. */
    final DechirpedSeries shared;

    /** Serves the samples from {@code from} up to {@code to}. */
    Dechirper(Whitened data, Lanes lanes, BlockGrid grid, Template chirp, int from, int to) {
        this.data = data;
        this.from = BlockGrid.aligned(Math.max(0, from));
        this.to = BlockGrid.aligned(Math.min(data.samples().length, to) + BlockGrid.MAX_DECIMATION - 1);
        // The gain's own response reaches half a segment each way.
        int reach = data.whitener().segment() / 2 + BlockGrid.MAX_DECIMATION;
        after = BlockGrid.aligned((int) (chirp.after() * data.rate()) + reach);
        overlap = BlockGrid.aligned((int) (chirp.before() * data.rate()) + reach) + after;
        size = cheapestSize(grid.lowDecimation * LongFft.LEAST_SIZE);
        lowTransform = new LongFft(lanes, size / grid.lowDecimation);
        lowChirp = lowTransform.matrix();
        lowBuffer = new float[2 * size / grid.lowDecimation];
        difference = series(grid.lowDecimation);
        shared = series(2);

        LongFft transform = new LongFft(lanes, size / 2);
        float[] buffer = new float[size];
        chirp.waveform().render(0, data.rate() / size, size / 2, 0, buffer);
        lowShared = Arrays.copyOf(buffer, lowBuffer.length);
        float[][] filter = transform.matrix();
        transform.arrange(buffer, filter);
        float[][] spectrum = transform.matrix();
        float[] weights = data.whitener().weights(data.rate() / size);
        for (int at = this.from; at < this.to; at += size - overlap) {
            read(at - (overlap - after), buffer);
            transform.forwardReal(buffer);
            weigh(buffer, weights);
            float[][] low = lowTransform.matrix();
            lowTransform.arrange(buffer, low);
            lowSpectra.add(low);
            transform.arrange(buffer, spectrum);
            transform.correlate(spectrum, filter, buffer);
            keep(buffer, at, shared);
        }
    }

    /** The data's correlation with a reference, less that with the shared chirp. It is overwritten by the next call. */
    DechirpedSeries difference(Waveform reference) {
        reference.render(0, data.rate() / size, lowBuffer.length / 2, 0, lowBuffer);
        float scale = difference.decimation / 2f;
        for (int i = 0; i < lowBuffer.length; i++) {
            lowBuffer[i] = scale * (lowBuffer[i] - lowShared[i]);
        }
        lowTransform.arrange(lowBuffer, lowChirp);
        for (int i = 0; i < lowSpectra.size(); i++) {
            lowTransform.correlate(lowSpectra.get(i), lowChirp, lowBuffer);
            keep(lowBuffer, from + i * (size - overlap), difference);
        }
        return difference;
    }

    private DechirpedSeries series(int decimation) {
        return new DechirpedSeries(new float[2 * (Math.max(0, to - from) / decimation)], from, decimation);
    }

    /** A transform beyond the cache costs more than its logarithm says, hence the square. */
    private int cheapestSize(int least) {
        int best = RealFft.sizeFor(Math.max(least, overlap + 1.0));
        double lowest = Double.POSITIVE_INFINITY;
        for (long tried = best; tried <= 16L * overlap; tried *= 2) {
            // Making the chirp costs about what one more transform does.
            double transforms = Math.ceil((to - from) / (double) (tried - overlap)) + 1;
            double cost = transforms * (double) tried * Math.pow(Math.log((double) tried), 2);
            if (cost < lowest) {
                lowest = cost;
                best = (int) tried;
            }
        }
        return best;
    }

    /** Outside the samples the data are zero. */
    private void read(int origin, float[] buffer) {
        int first = Math.max(0, -origin);
        Arrays.fill(buffer, 0);
        System.arraycopy(
                data.samples(), origin + first, buffer, first, Math.min(size, data.samples().length - origin) - first);
    }

    /** The factor 2 is the decimation, since a block's transform then sums half the samples. */
    private void weigh(float[] spectrum, float[] weights) {
        float scale = 2f / size;
        for (int k = 0; k < weights.length; k++) {
            spectrum[2 * k] *= scale * weights[k];
            spectrum[2 * k + 1] *= scale * weights[k];
        }
        Arrays.fill(spectrum, 2 * weights.length, size, 0);
    }

    /** Keeps the part of a transform that has not wrapped around, which starts at sample {@code at}. */
    private void keep(float[] transformed, int at, DechirpedSeries series) {
        int perFloat = series.decimation / 2;
        System.arraycopy(
                transformed,
                (overlap - after) / perFloat,
                series.values,
                (at - from) / perFloat,
                Math.min(size - overlap, to - at) / perFloat);
    }
}

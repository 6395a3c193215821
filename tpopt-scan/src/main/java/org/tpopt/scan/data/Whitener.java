package org.tpopt.scan.data;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.LaneFilter;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.Warps;

/**
 * The filter that turns noise of a given PSD into white noise of unit variance a sample, of which only the band is
 * kept: its gain is sqrt(2 / (rate S(f))). Its impulse response is cut to one segment by a Hann window, so that nothing
 * spreads further than that.
 */
public final class Whitener {
    /** Bins beyond the band that are whitened too, so that the window's blur leaves the band itself white. */
    private static final int GUARD_BINS = 2;

    private final double rate;
    private final Band band;
    private final int segment;
    private final double[] gains;
    private final double[] response;
    private final float[] weights;
    private final double largest;

    /** By the size of the transform. */
    private final Map<Integer, double[]> shortResponses = new ConcurrentHashMap<>();

    /** Takes what earlier filters left of the spectrum, on the grid of the segment: above zero in some bin. */
    public Whitener(EarlierFilters earlier, double rate, Band band, int segment) {
        this.rate = rate;
        this.band = band;
        this.segment = segment;
        gains = gains(earlier.power());
        response = RealFft.windowedResponse(gains, segment, 8 * segment);
        double[] onSignals = gains(earlier.unfiltered());
        largest = Arrays.stream(onSignals).max().orElseThrow();
        weights = new float[gains.length];
        for (int k = 1; k + 1 < gains.length; k++) {
            weights[k] = (float) ((onSignals[k - 1] + 2 * onSignals[k] + onSignals[k + 1]) / (4 * largest));
        }
    }

    private double[] gains(double[] power) {
        return IntStream.range(0, segment / 2 + 2)
                .mapToDouble(k -> k < power.length && power[k] > 0 ? Math.sqrt(2 / (rate * power[k])) : 0)
                .toArray();
    }

    static int lowBin(double rate, Band band, int segment) {
        // Further down, the high-pass has taken the data away.
        double bin = band.low() * segment / rate;
        return Math.max(1, (int) Math.ceil(Math.max(bin - GUARD_BINS, 0.8 * bin)));
    }

    static int highBin(double rate, Band band, int segment) {
        return Math.min(segment / 2 - 1, (int) (band.high() * segment / rate) + GUARD_BINS);
    }

    public double rate() {
        return rate;
    }

    public Band band() {
        return band;
    }

    /** Samples in the impulse response. */
    public int segment() {
        return segment;
    }

    /** Filters a series that is not much longer than the segment, in one transform. Half a segment at each end is left out. */
    public float[] applyToShort(float[] samples) {
        int size = RealFft.sizeFor(samples.length);
        double[] block = Warps.spectrum(samples, size);
        double[] own = shortResponses.computeIfAbsent(size, unused -> RealFft.windowedResponse(gains, segment, size));
        for (int i = 0; i < size; i++) {
            block[i] *= own[i & ~1];
        }
        RealFft.inverse(block);
        float[] filtered = new float[samples.length - segment];
        round(block, segment / 2, filtered, 0, filtered.length);
        return filtered;
    }

    /** The seconds by which it spreads anything, on each side. */
    public double spread() {
        return segment / 2.0 / rate;
    }

    /** The gain on a signal, by this filter and any before it, at {@code k * spacing} hertz: at most 1, and zero outside the band. */
    public float[] weights(double spacing) {
        float[] out = new float[(int) (band.high() / spacing) + 1];
        for (int k = (int) Math.ceil(band.low() / spacing); k < out.length; k++) {
            double place = k * spacing * segment / rate;
            int below = (int) place;
            out[k] = (float) (weights[below] + (place - below) * (weights[below + 1] - weights[below]));
        }
        return out;
    }

    /** What turns a sum of |weight H|^2, over bins of this spacing, into sigma^2 = 4 integral of |H|^2 / S df. */
    public double sigmaScale(double spacing) {
        return 2 * rate * spacing * largest * largest;
    }

    /** Whether the other gives every template the same shape, so that a model prepared for one serves for both. */
    public boolean weighsAs(Whitener other) {
        return rate == other.rate && band.equals(other.band) && Arrays.equals(weights, other.weights);
    }

    /** Whether a bin of a segment is whitened, and not left out. */
    boolean keeps(int bin) {
        return gains[bin] > 0;
    }

    /** The same filter in single precision, which is far quicker on a long series. */
    public LaneFilter inLanes(Lanes lanes) {
        return new LaneFilter(lanes, response, segment / 2);
    }

    /** The variance of whitened noise: the fraction of all frequencies that is kept. */
    public double variance() {
        return Arrays.stream(gains).filter(gain -> gain > 0).count() / (segment / 2.0);
    }

    /** Writes the filtered run to {@code out}, but for {@code skip} samples at each end, at least half a segment. */
    public void apply(double[] samples, SampleRun run, int skip, float[] out) {
        int half = segment / 2;

        double[] block = new double[response.length];
        int step = block.length - segment;
        for (int at = run.from() + skip; at < run.to() - skip; at += step) {
            int available = Math.min(block.length, run.to() - (at - half));
            System.arraycopy(samples, at - half, block, 0, available);
            Arrays.fill(block, available, block.length, 0);
            filter(block, response);
            round(block, half, out, at, Math.min(step, run.to() - skip - at));
        }
    }

    private static void filter(double[] block, double[] response) {
        RealFft.forward(block);
        for (int i = 0; i < block.length; i++) {
            block[i] *= response[i & ~1];
        }
        RealFft.inverse(block);
    }

    private static void round(double[] block, int from, float[] out, int to, int count) {
        for (int i = 0; i < count; i++) {
            out[to + i] = (float) block[from + i];
        }
    }
}

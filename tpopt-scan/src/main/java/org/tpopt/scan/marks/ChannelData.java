package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.SampleRun;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.SlidingQuantile;

/** One channel, whitened, with the level of its noise at each time. */
final class ChannelData {
    /** Degrees of freedom in a block whose power is measured, at least. */
    private static final int BLOCK_DEGREES = 8;

    /** Blocks on each side that a level is taken over: enough that one signal is few of them. */
    private static final int LEVEL_BLOCKS = 24;

    /** Blocks from one level to the next. Near levels share nearly all their blocks. */
    private static final int STRIDE_BLOCKS = 4;

    /** Signals may fill half the blocks, so a level is a lower quantile of their power than the median. */
    private static final double QUANTILE = 0.35;

    /** That quantile of the standard normal distribution. */
    private static final double QUANTILE_DEVIATE = -0.385;

    private final ChannelFilter filter;
    private final float[] samples;
    private final NavigableMap<Integer, Integer> live = new TreeMap<>();
    private final int hold;
    private final double[] noise;
    private final double[] measuredNoise;
    private double usualNoise;

    private ChannelData(
            ChannelFilter filter, float[] differences, List<SampleRun> runs, MarkLayout layout, Lanes lanes) {
        this.filter = filter;
        samples = new float[differences.length];
        filter.apply(differences, runs, lanes, samples).forEach(run -> live.put(run.from(), run.to()));
        hold = hold(layout);
        noise = new double[samples.length / hold + 1];
        measuredNoise = new double[noise.length];
    }

    /** Measures the levels in the samples as they are now. */
    void measureNoise() {
        int block = hold / STRIDE_BLOCKS;
        double[] powers = new double[samples.length / block];
        live.forEach((from, to) -> {
            for (int b = (from + block - 1) / block; b < to / block; b++) {
                powers[b] = energy(b * block, block);
            }
        });
        // The quantile of a chi-squared, by Wilson and Hilferty's cube.
        double degrees = block * filter.share();
        double expected =
                degrees * Math.pow(1 - 2 / (9 * degrees) + QUANTILE_DEVIATE * Math.sqrt(2 / (9 * degrees)), 3);
        SlidingQuantile near = new SlidingQuantile(2 * LEVEL_BLOCKS + 1 + STRIDE_BLOCKS);
        double weights = 0;
        for (int i = 0, from = 0, to = 0; i < noise.length; i++) {
            int middle = i * STRIDE_BLOCKS + STRIDE_BLOCKS / 2;
            for (; to < Math.min(powers.length, middle + LEVEL_BLOCKS + 1); to++) {
                if (powers[to] > 0) {
                    near.add(powers[to]);
                }
            }
            for (; from < middle - LEVEL_BLOCKS; from++) {
                if (powers[from] > 0) {
                    near.remove(powers[from]);
                }
            }
            noise[i] = near.at(QUANTILE) / expected;
            weights += 1 / noise[i];
        }
        usualNoise = noise.length / weights;
        System.arraycopy(noise, 0, measuredNoise, 0, noise.length);
    }

    /** Empty if nothing of the channel can be searched. */
    static Optional<ChannelData> of(
            MarkedModel model, Band band, MarkedModel.Channel channel, double rate, float[] differences, Lanes lanes) {
        MarkLayout layout = model.layout();
        List<SampleRun> runs = SampleRun.finite(differences).stream()
                .filter(run -> run.length() >= layout.window() + layout.segment())
                .toList();
        if (runs.isEmpty()) {
            return Optional.empty();
        }
        return ChannelFilter.estimated(model, band, channel, rate, differences, runs)
                .map(filter -> new ChannelData(filter, differences, runs, layout, lanes));
    }

    /** The samples that the level at one time depends on, on each side. */
    static int reach(MarkLayout layout) {
        return (LEVEL_BLOCKS + STRIDE_BLOCKS) * block(layout);
    }

    /** The samples over which a level holds. */
    static int hold(MarkLayout layout) {
        return STRIDE_BLOCKS * block(layout);
    }

    private static int block(MarkLayout layout) {
        double share = 2 * (layout.band().high() - layout.band().low()) / layout.rate();
        return (int) Math.max(layout.window() / 2.0, BLOCK_DEGREES / share);
    }

    ChannelFilter filter() {
        return filter;
    }

    /** Zero where there are no data. A search subtracts from them what it finds. */
    float[] samples() {
        return samples;
    }

    /** Whether all of some samples hold data, and the channel is not dead there. */
    boolean sees(int from, int count) {
        return isLive(from, count) && Double.isFinite(noise(from + count / 2));
    }

    private boolean isLive(int from, int count) {
        Map.Entry<Integer, Integer> run = live.floorEntry(from);
        return run != null && from + count <= run.getValue();
    }

    /** The variance of one degree of freedom around a sample; infinite if the channel is dead there. */
    double noise(int sample) {
        return noise[sample / hold];
    }

    /** The same as it was measured, before any doubt of a channel that is quieter than at the fit. */
    double measuredNoise(int sample) {
        return measuredNoise[sample / hold];
    }

    /** The harmonic mean, over time, of the noise as it was measured. */
    double usualNoise() {
        return usualNoise;
    }

    /** The least {@link #noise} at any time. */
    double leastNoise() {
        double least = Double.POSITIVE_INFINITY;
        for (double level : noise) {
            least = Math.min(least, level);
        }
        return least;
    }

    /** The sum of the squares of some samples. */
    double energy(int from, int count) {
        return Arithmetic.plain().energy(samples, from, count);
    }

    /** Each level in turn, to be changed in place. */
    double[] levels() {
        return noise;
    }

    /** The runs that hold data and are not dead. */
    List<SampleRun> usable() {
        List<SampleRun> usable = new ArrayList<>();
        live.forEach((from, to) -> {
            int start = from;
            for (int at = from - from % hold; at < to; at += hold) {
                if (Double.isInfinite(noise(at))) {
                    usable.add(new SampleRun(start, at));
                    start = at + hold;
                }
            }
            usable.add(new SampleRun(start, to));
        });
        return usable;
    }
}

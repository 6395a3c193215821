package org.tpopt.scan.family;

import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.Band;

/**
 * The follow-up's frequency bins. The ratio of two near templates is so smooth that they hold it (relative binning).
 * Immutable.
 */
public final class CoarseBins {
    /** A bin's width over its frequency, since phases bend fastest at the bottom of the band. */
    private static final double RELATIVE_WIDTH = 0.025;

    /** The least width of a bin, over the top of the band. Narrower ones would need longer transforms of the data. */
    private static final double NARROWEST_SHARE = 1 / 450.0;

    /** The greatest, which costs under 1% of an SNR 25 lags away. */
    private static final double WIDEST_SHARE = 1 / 150.0;

    /** Lags in a cycle at the top of the band: a little over Nyquist's two. */
    private static final double LAGS_IN_CYCLE = 2.25;

    /** Bin b lies between edges b and b + 1, in hertz. */
    public final double[] edges;

    /** The middle of each bin. */
    public final FrequencyGrid grid;

    /** The seconds between the times at which SNRs are summed. */
    public final double lag;

    private final Map<Integer, float[]> turns = new ConcurrentHashMap<>();

    CoarseBins(Band band) {
        double top = band.high();
        lag = 1 / (LAGS_IN_CYCLE * top);
        // However narrow the band, it has some bins.
        double widest = Math.min(WIDEST_SHARE * top, (top - band.low()) / 32);
        edges = DoubleStream.concat(
                        DoubleStream.iterate(
                                band.low(),
                                f -> f < top - widest / 2,
                                f -> f + Math.min(widest, Math.max(NARROWEST_SHARE * top, RELATIVE_WIDTH * f))),
                        DoubleStream.of(top))
                .toArray();
        grid = new FrequencyGrid(IntStream.range(1, edges.length)
                .mapToDouble(b -> (edges[b - 1] + edges[b]) / 2)
                .toArray());
    }

    /** The factor exp(2 pi i f t) of each bin, as plain complex, for a time t of so many lags. It must not be changed. */
    public float[] turns(int lags) {
        return turns.computeIfAbsent(lags, unused -> {
            float[] factors = new float[2 * grid.size()];
            for (int b = 0; b < grid.size(); b++) {
                double angle = 2 * Math.PI * grid.hertz()[b] * lags * lag;
                factors[2 * b] = (float) StrictMath.cos(angle);
                factors[2 * b + 1] = (float) StrictMath.sin(angle);
            }
            return factors;
        });
    }

    /** 4 times the integral of 1 / S(f) over each bin, for one instrument's PSD S. */
    public double[] inverseNoise(Whitener whitener) {
        double spacing = whitener.rate() / whitener.segment() / 4;
        double[] sums = sums(whitener.weights(spacing), 0, spacing);
        return Arrays.stream(sums)
                .map(sum -> sum * whitener.sigmaScale(spacing))
                .toArray();
    }

    /** For each edge, the first of {@code count} fine bins, which start at bin {@code low}, that is not under it. */
    public int[] fineEdges(int low, int count, double spacing) {
        return Arrays.stream(edges)
                .mapToInt(f -> Math.max(0, Math.min(count, (int) Math.ceil(f / spacing) - low)))
                .toArray();
    }

    /** The sum, in each coarse bin, of the squares of some weights that start at fine bin {@code low}. */
    public double[] sums(float[] weights, int low, double spacing) {
        int[] fine = fineEdges(low, weights.length, spacing);
        double[] sums = new double[grid.size()];
        for (int b = 0; b < sums.length; b++) {
            for (int k = fine[b]; k < fine[b + 1]; k++) {
                sums[b] += weights[k] * weights[k];
            }
        }
        return sums;
    }

    /** A template's sigma^2 = sum(A^2 inverseNoise). */
    public static double sigmaSquared(double[] amplitude, double[] inverseNoise) {
        double sum = 0;
        for (int b = 0; b < amplitude.length; b++) {
            sum += amplitude[b] * amplitude[b] * inverseNoise[b];
        }
        return sum;
    }
}

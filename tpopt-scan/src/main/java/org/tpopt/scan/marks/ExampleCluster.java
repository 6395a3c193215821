package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Warps;

/**
 * Some examples, and the mean that fits them best by least squares, each at its own delay, phase and amplitude.
 *
 * @param mean its differences, at the size of the median example
 * @param weights for each channel, the examples that the mean is worth: its noise is one example's over that
 */
record ExampleCluster(List<ClusterMember> members, float[][] mean, ShapeMatcher.Shape shape, double[] weights) {
    /** An example as it fits a mean. It is {@code delay} samples later. */
    record ClusterMember(MarkExample example, double delay, double phase, double amplitude) {
        /** Its differences or its whitened samples, moved and turned onto the mean. */
        float[][] aligned(float[][] channels) {
            return Arrays.stream(channels)
                    .map(series -> series.length == 0
                            ? series
                            : Warps.turned(Warps.cut(series, delay, series.length), -phase, 0))
                    .toArray(float[][]::new);
        }
    }

    /** The mean of at most so many of the members. Its mark is where the median one has it, and its phase is the first one's. */
    static ExampleCluster of(List<ClusterMember> fitted, int most, ShapeMatcher matcher) {
        double delay =
                Quantiles.of(fitted.stream().mapToDouble(ClusterMember::delay).toArray(), 0.5);
        double size = Quantiles.of(
                fitted.stream().mapToDouble(ClusterMember::amplitude).toArray(), 0.5);
        List<ClusterMember> members = fitted.stream()
                .map(one -> new ClusterMember(
                        one.example, one.delay - delay, one.phase - fitted.get(0).phase, one.amplitude / size))
                .toList();
        int channels = members.get(0).example.shape().samples().length;
        float[][] mean = new float[channels][matcher.layout.padded()];
        double[] weights = new double[channels];
        for (ClusterMember member : spread(members, most)) {
            float[][] aligned = member.aligned(member.example.differences().get());
            for (int c = 0; c < channels; c++) {
                Warps.add(member.example.weight() * member.amplitude, aligned[c], mean[c], 0);
                weights[c] +=
                        aligned[c].length == 0 ? 0 : member.example.weight() * member.amplitude * member.amplitude;
            }
        }
        for (int c = 0; c < channels; c++) {
            mean[c] = weights[c] > 0 ? Warps.scaled(1 / weights[c], mean[c]) : new float[0];
        }
        return new ExampleCluster(members, mean, matcher.shape(mean), weights);
    }

    /** At most so many, evenly through the list. */
    static <T> List<T> spread(List<T> all, int most) {
        int count = Math.min(most, all.size());
        return IntStream.range(0, count)
                .mapToObj(i -> all.get((int) ((long) i * all.size() / count)))
                .toList();
    }

    /** The energy of the noise that is left in the mean. */
    double noiseEnergy(ShapeMatcher matcher) {
        return members.get(0).example.noise() == 0
                ? 0
                : IntStream.range(0, weights.length)
                        .filter(c -> weights[c] > 0)
                        .mapToDouble(c -> matcher.degrees(c, shape.samples()[c].length) / weights[c])
                        .sum();
    }
}

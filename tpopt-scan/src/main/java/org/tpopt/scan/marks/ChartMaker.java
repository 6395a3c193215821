package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.api.Mark;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Warps;
import org.tpopt.scan.family.charts.ChartServices;

/**
 * Makes a cluster's chart. What its mean leaves of each member is embedded. The coordinates that vary more than noise would
 * are kept, and the paper's Jacobian takes them back to signals.
 */
record ChartMaker(ShapeMatcher matcher, ChartServices services) {
    static final int MOST_DIRECTIONS = 4;

    /** The members that it takes to show one more direction. */
    private static final int MEMBERS_PER_DIRECTION = 3;

    /** Those that are embedded, at most. */
    private static final int EMBEDDED_MEMBERS = 400;

    /** A coordinate's variance must pass by this factor the largest that noise alone gives, which is Marchenko and Pastur's edge. */
    private static final double OVER_NOISE_FACTOR = 1.3;

    /** A direction with less than this share of the signals' energy is not worth its time. */
    private static final double LEAST_ENERGY_SHARE = 0.001;

    /** Later signals vary more than the marked ones: a coordinate's prior is this many times as wide as theirs. */
    private static final double PRIOR_WIDTH_FACTOR = 1.5;

    /** A channel shows a signal if its window has this many times the energy of its noise, or half as much as the best. */
    private static final double SHOWING_ENERGY_FACTOR = 1.5;

    /** Nor does it if the signal's squared SNR there is under this, however well a mean of many shows that. */
    private static final double LEAST_SQUARED_SNR = 0.5;

    /** For each direction, its differences, and the members' coordinates along it. */
    private record Directions(List<float[][]> differences, List<double[]> coordinates) {
        static final Directions NONE = new Directions(List.of(), List.of());
    }

    MarkTemplate of(ExampleCluster cluster) {
        float[][] mean = shown(
                cluster.mean(), cluster.shape().energies(), cluster.shape().samples(), cluster.weights());
        List<float[][]> basis = new ArrayList<>(List.<float[][]>of(mean));
        List<ExampleCluster.ClusterMember> members = ExampleCluster.spread(cluster.members(), EMBEDDED_MEMBERS);
        int most = Math.min(MOST_DIRECTIONS, (members.size() - 1) / MEMBERS_PER_DIRECTION);
        Directions directions = most == 0 ? Directions.NONE : directions(members, mean, matcher.whitened(mean), most);
        basis.addAll(directions.differences);
        return new MarkTemplate(
                members.get(0).example().mark().label(),
                cluster.members().stream()
                        .mapToDouble(member -> member.example().mark().time())
                        .sorted()
                        .toArray(),
                basis,
                List.of(),
                Variety.of(
                        members.stream()
                                .mapToDouble(ExampleCluster.ClusterMember::amplitude)
                                .toArray(),
                        directions.coordinates));
    }

    /** A signal by itself, in the channels that show it. */
    MarkTemplate of(Mark mark, float[][] differences, List<ChannelPick> picks) {
        ChannelTemplate whole = matcher.filtered(MarkTemplate.of(mark, differences, picks));
        return MarkTemplate.of(mark, shown(differences, loudness(whole), whole.energies()), picks);
    }

    /** Whether some channel of a signal by itself stands out from its noise. */
    boolean standsOut(MarkTemplate template) {
        return Arrays.stream(loudness(matcher.filtered(template)))
                .anyMatch(loudness -> loudness >= SHOWING_ENERGY_FACTOR);
    }

    /** Each channel's energy over that of its noise. */
    private double[] loudness(ChannelTemplate template) {
        double[] degrees = new double[template.energies().length];
        template.windows()
                .forEach(window -> degrees[window.channel()] += matcher.degrees(window.channel(), window.length()));
        return IntStream.range(0, degrees.length)
                .mapToDouble(c -> degrees[c] > 0 ? template.energies()[c] / degrees[c] : 0)
                .toArray();
    }

    private float[][] shown(float[][] differences, double[] energies, float[][] whitened, double[] weights) {
        return shown(
                differences,
                IntStream.range(0, energies.length)
                        .mapToDouble(c ->
                                energies[c] > 0 ? energies[c] * weights[c] / matcher.degrees(c, whitened[c].length) : 0)
                        .toArray(),
                energies);
    }

    private static float[][] shown(float[][] differences, double[] loudness, double[] energies) {
        double least =
                Math.min(SHOWING_ENERGY_FACTOR, Arrays.stream(loudness).max().orElseThrow() / 2);
        double faint = Math.min(LEAST_SQUARED_SNR, Arrays.stream(energies).max().orElseThrow() / 2);
        return IntStream.range(0, differences.length)
                .mapToObj(c -> loudness[c] > least && energies[c] > faint ? differences[c] : new float[0])
                .toArray(float[][]::new);
    }

    private Directions directions(
            List<ExampleCluster.ClusterMember> members, float[][] mean, float[][] whitened, int most) {
        int count = members.size();
        Matrix coordinates = services.embed(
                residuals(members, whitened, example -> example.shape().samples()), most);
        double noise = Math.min(1, members.get(0).example().noise());
        double ratio = matcher.degrees(whitened) / count;
        double size = members.stream()
                .mapToDouble(member -> member.example().weight() * member.amplitude() * member.amplitude())
                .average()
                .orElseThrow();
        double energy =
                size * Arrays.stream(whitened).mapToDouble(Warps::energy).sum();
        List<Integer> kept = new ArrayList<>();
        List<Double> widths = new ArrayList<>();
        for (int j = 0; j < most; j++) {
            int column = j;
            double variance = IntStream.range(0, count)
                    .mapToDouble(i -> Math.pow(coordinates.get(i, column), 2))
                    .average()
                    .orElseThrow();
            double own = variance - noise * (1 + ratio);
            if (variance > OVER_NOISE_FACTOR * noise * Math.pow(1 + Math.sqrt(ratio), 2)
                    && own > LEAST_ENERGY_SHARE * energy) {
                kept.add(j);
                widths.add(PRIOR_WIDTH_FACTOR * Math.sqrt(own / size));
            }
        }
        if (kept.isEmpty()) {
            return Directions.NONE;
        }
        Matrix real = Matrix.zeros(count, kept.size());
        for (int i = 0; i < count; i++) {
            for (int j = 0; j < kept.size(); j++) {
                real.set(i, j, coordinates.get(i, kept.get(j)));
            }
        }
        Matrix jacobian = services.jacobian(
                real, residuals(members, mean, example -> example.differences().get()));
        return new Directions(
                IntStream.range(0, kept.size())
                        .mapToObj(j -> byChannel(Warps.scaled(widths.get(j), jacobian.row(j)), mean))
                        .toList(),
                IntStream.range(0, kept.size())
                        .mapToObj(j -> IntStream.range(0, count)
                                .mapToDouble(i -> real.get(i, j)
                                        / (widths.get(j)
                                                * members.get(i).amplitude()
                                                * Math.sqrt(
                                                        members.get(i).example().weight())))
                                .toArray())
                        .toList());
    }

    /** A row for each member: what the mean leaves of it, channel after channel, and scaled to the same noise. */
    private static Matrix residuals(
            List<ExampleCluster.ClusterMember> members, float[][] mean, Function<MarkExample, float[][]> series) {
        Matrix rows = Matrix.zeros(
                members.size(),
                Arrays.stream(mean).mapToInt(channel -> channel.length).sum());
        int at = 0;
        for (ExampleCluster.ClusterMember member : members) {
            float[][] aligned = member.aligned(series.apply(member.example()));
            double scale = Math.sqrt(member.example().weight());
            for (int c = 0; c < mean.length; at += mean[c++].length) {
                if (mean[c].length > 0 && aligned[c].length > 0) {
                    Warps.add(scale, aligned[c], rows.data(), at);
                    Warps.add(-scale * member.amplitude(), mean[c], rows.data(), at);
                }
            }
        }
        return rows;
    }

    private static float[][] byChannel(float[] row, float[][] like) {
        float[][] channels = new float[like.length][];
        for (int c = 0, at = 0; c < like.length; at += like[c++].length) {
            channels[c] = Arrays.copyOfRange(row, at, at + like[c].length);
        }
        return channels;
    }

    /**
     * An example's differences as a chart fits them, with the noise left out.
     *
     * @param whitened the chart's basis
     */
    static float[][] fitted(ExampleCluster.ClusterMember member, MarkTemplate chart, List<float[][]> whitened) {
        float[][] own = member.aligned(member.example().shape().samples());
        float[][] sum = Arrays.stream(chart.mean())
                .map(series -> Warps.scaled(member.amplitude(), series))
                .toArray(float[][]::new);
        for (int j = 1; j < whitened.size(); j++) {
            double product = 0;
            double energy = member.example().noise() / (member.amplitude() * member.amplitude());
            for (int c = 0; c < own.length; c++) {
                float[] direction = whitened.get(j)[c];
                if (own[c].length > 0) {
                    product += Arithmetic.plain().dot(direction, 0, own[c], 0, direction.length)
                            - member.amplitude()
                                    * Arithmetic.plain().dot(direction, 0, whitened.get(0)[c], 0, direction.length);
                    energy += Warps.energy(direction);
                }
            }
            for (int c = 0; c < own.length; c++) {
                Warps.add(product / energy, chart.basis().get(j)[c], sum[c], 0);
            }
        }
        return new ExampleCluster.ClusterMember(member.example(), -member.delay(), -member.phase(), 1).aligned(sum);
    }
}

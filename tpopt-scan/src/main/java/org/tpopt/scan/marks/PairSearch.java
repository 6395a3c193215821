package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Warps;

/**
 * Finds the two templates, or the one, that best explain some data together. Two signals that nearly coincide look like a
 * third, so taking the best template first often goes wrong. With p each one's product with the data, and C their products
 * with each other, amplitudes a gain 2 a'p - a'Ca in squared SNR. Every pair is tried at every two lags. For one thread.
 */
final class PairSearch {
    /** The templates that are tried, at most: those that share a signal's channels best. */
    private static final int MOST_KIN = 12;

    /** They must share them this much. */
    private static final double LEAST_SHARING = 0.4;

    /** The lags on each side that are tried, as a share of the window. */
    private static final double REACH_WINDOWS = 0.25;

    /** The most of those lags, since the cost goes as their square. */
    private static final int MOST_LAGS = 16;

    /** The pairs that are proposed. Whole samples rank them only roughly. */
    private static final int PROPOSALS = 3;

    /** A template, where it begins at a sample, and its amplitude there. */
    record Placement(int template, int start, double amplitude) {}

    private record Proposal(List<Placement> placements, double gain) {}

    private final MarkedModel model;
    private final TemplateChooser chooser;
    private final ConditionedChannels data;
    private final int reach;
    private final Map<Integer, int[]> kin = new HashMap<>();

    /** By two templates: their correlation when the second begins some samples later, from -2 reach on. */
    private final Map<List<Integer>, double[]> correlations = new HashMap<>();

    PairSearch(MarkedModel model, ConditionedChannels data, TemplateChooser chooser) {
        this.model = model;
        this.data = data;
        this.chooser = chooser;
        reach = Math.min(
                MOST_LAGS, (int) Math.ceil(REACH_WINDOWS * model.layout().window()));
    }

    /** The best single template and the best few pairs around a signal, which must be in the data. */
    List<List<Placement>> around(FittedSignal signal) {
        int[] tried = kin.computeIfAbsent(signal.match.template(), this::kinOf);
        double[][] snrs = new double[tried.length][2 * reach + 1];
        double[] norms = new double[tried.length];
        for (int i = 0; i < tried.length; i++) {
            for (int lag = 0; lag <= 2 * reach; lag++) {
                ChannelFit.Glance glance = chooser.glance(tried[i], signal.start - reach + lag);
                snrs[i][lag] = glance.snr();
                norms[i] = glance.norm();
            }
        }
        List<Proposal> singles = new ArrayList<>();
        List<Proposal> pairs = new ArrayList<>();
        for (int i = 0; i < tried.length; i++) {
            double[] own = snrs[i];
            int lag = Quantiles.argMax(0, own.length, at -> own[at]);
            double size = size(tried[i], own[lag], norms[i]);
            singles.add(new Proposal(
                    List.of(new Placement(tried[i], signal.start - reach + lag, size / norms[i])),
                    size * (2 * own[lag] - size)));
            for (int j = 0; j < i; j++) {
                if (!model.templates().get(tried[i]).isOneKind(model.templates().get(tried[j]))) {
                    pairs.add(pair(
                            new int[] {tried[i], tried[j]},
                            own,
                            snrs[j],
                            new double[] {norms[i], norms[j]},
                            signal.start - reach));
                }
            }
        }
        return Stream.concat(best(singles, 1), best(pairs, PROPOSALS)).toList();
    }

    private static Stream<List<Placement>> best(List<Proposal> proposals, int count) {
        return proposals.stream()
                .filter(one -> one.gain > 0)
                .sorted(Comparator.comparingDouble(one -> -one.gain))
                .limit(count)
                .map(Proposal::placements);
    }

    /** Two templates at their best lags. A size is an amplitude times its template's norm. */
    private Proposal pair(int[] both, double[] ones, double[] others, double[] norms, int first) {
        double[] correlation =
                correlations.computeIfAbsent(List.of(both[0], both[1]), unused -> correlation(both[0], both[1]));
        Variety oneVariety = model.templates().get(both[0]).variety();
        Variety otherVariety = model.templates().get(both[1]).variety();
        double most = 0;
        List<Placement> best = List.of();
        for (int i = 0; i < ones.length; i++) {
            // A signal that is there has a fair part of its own SNR, whatever overlaps it.
            for (int j = 0; ones[i] > norms[0] / 2 && j < others.length; j++) {
                double c = correlation[j - i + 2 * reach];
                if (others[j] > norms[1] / 2) {
                    double one = between((ones[i] - c * norms[1]) / norms[0], oneVariety) * norms[0];
                    double other = between((others[j] - c * one) / norms[1], otherVariety) * norms[1];
                    double gain = one * (2 * ones[i] - one) + other * (2 * others[j] - other) - 2 * c * one * other;
                    if (gain > most) {
                        most = gain;
                        best = List.of(
                                new Placement(both[0], first + i, one / norms[0]),
                                new Placement(both[1], first + j, other / norms[1]));
                    }
                }
            }
        }
        return new Proposal(best, most);
    }

    private double size(int template, double snr, double norm) {
        return between(snr / norm, model.templates().get(template).variety()) * norm;
    }

    private static double between(double amplitude, Variety variety) {
        return amplitude < variety.smallest()
                ? variety.smallest()
                : amplitude > variety.largest() ? variety.largest() : amplitude;
    }

    private int[] kinOf(int template) {
        ChannelTemplate own = chooser.template(template);
        double[] sharing = IntStream.range(0, model.templates().size())
                .mapToDouble(other -> own.sharing(chooser.template(other)))
                .toArray();
        return IntStream.range(0, sharing.length)
                .filter(other -> sharing[other] > LEAST_SHARING)
                .boxed()
                .sorted(Comparator.comparingDouble(other -> -sharing[other]))
                .limit(MOST_KIN)
                .mapToInt(other -> other)
                .toArray();
    }

    /** Each channel is weighted by its usual noise. */
    private double[] correlation(int one, int other) {
        float[][] ones = chooser.template(one).samples();
        float[][] others = chooser.template(other).samples();
        double[] sums = new double[4 * reach + 1];
        double[] energies = {Double.MIN_NORMAL, Double.MIN_NORMAL};
        for (int c = 0; c < ones.length; c++) {
            double weight = data.channels()
                    .get(c)
                    .map(channel -> 1 / channel.usualNoise())
                    .orElse(0.0);
            energies[0] += weight * Warps.energy(ones[c]);
            energies[1] += weight * Warps.energy(others[c]);
            for (int later = -2 * reach; later <= 2 * reach; later++) {
                int count = Math.min(ones[c].length, others[c].length) - Math.abs(later);
                sums[later + 2 * reach] += count <= 0
                        ? 0
                        : weight
                                * Arithmetic.plain()
                                        .dot(ones[c], Math.max(0, later), others[c], Math.max(0, -later), count);
            }
        }
        return Arrays.stream(sums)
                .map(sum -> sum / Math.sqrt(energies[0]) / Math.sqrt(energies[1]))
                .toArray();
    }
}

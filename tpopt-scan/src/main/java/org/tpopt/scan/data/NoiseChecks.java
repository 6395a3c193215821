package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;

/** The scan's checks of itself. An SNR means what it should only if the whitened data are unit noise. */
public final class NoiseChecks {
    /** A given PSD fits if it gives the filter a variance within this factor of 1, apart from chance. */
    private static final double FITTING_VARIANCE_FACTOR = 1.4;

    /** A given PSD that fits also keeps this share of the SNR that the data's own would give. */
    private static final double FITTING_SNR_SHARE = 0.85;

    /** The factor from which a cell is named as disagreeing, or a variance is wrong. */
    private static final double WRONG_FACTOR = 2;

    /** The variance may be wrong, or the data gated, for this share of the time without remark. */
    private static final double UNREMARKED_TIME_SHARE = 0.15;

    /** A mean square that takes an SNR of tens of thousands. */
    private static final double ABSURD_MEAN_SQUARE = 1e4;

    private static final int BANDS_SHOWN = 4;

    private NoiseChecks() {}

    /**
     * Looks at the spectrum of data that were whitened by a given one. If r is their power over that of unit noise, and w
     * a frequency's share of the squared SNR, the filter's output has the variance V = sum(w r), and keeps the share 1 /
     * sqrt(V sum(w / r)) of the best SNR.
     *
     * @param runs where they were whitened, each longer than a segment
     */
    static Optional<Caveat> ofSpectrum(float[] white, List<SampleRun> runs, Whitener whitener, SignalTraits model) {
        double spacing = whitener.rate() / whitener.segment();
        double[] shares = model.meanShares(spacing, whitener.weights(spacing));
        int[] bins = IntStream.range(1, shares.length)
                .filter(k -> shares[k] > 0 && whitener.keeps(k))
                .toArray();
        if (bins.length == 0 || runs.isEmpty()) {
            return Optional.empty();
        }
        double[] samples = new double[white.length];
        Arrays.setAll(samples, i -> white[i]);
        // At a rate of 2, unit noise has a density of 1.
        double[] power = Welch.estimate(samples, runs, whitener.segment(), 2, bins[0], bins[bins.length - 1])
                .power();
        double segments = 2.0 * runs.stream().mapToInt(SampleRun::length).sum() / whitener.segment() - runs.size();
        Cells cells = new Cells(bins, spacing);
        double[] ratios = new double[cells.count()];
        double total = cells.bins().mapToDouble(k -> shares[k]).sum();
        double variance = 0;
        double best = 0;
        for (int cell = 0; cell < ratios.length; cell++) {
            double share = cells.bins(cell).mapToDouble(k -> shares[k]).sum();
            ratios[cell] =
                    cells.bins(cell).mapToDouble(k -> shares[k] * power[k]).sum() / share;
            variance += share / total * ratios[cell];
            best += share / total / ratios[cell];
        }
        // A median of n has a relative error of 1.44 / sqrt(n), and Hann's window makes two bins nearly one.
        double error =
                1.44 * Math.sqrt(2 * Arrays.stream(shares).map(w -> w * w).sum() / segments);
        double misfit = Math.abs(Math.log(variance));
        if (misfit < Math.log(FITTING_VARIANCE_FACTOR) + 3 * error
                && variance * best < Math.exp(3 * error) / (FITTING_SNR_SHARE * FITTING_SNR_SHARE)) {
            return Optional.empty();
        }
        return Optional.of(Caveat.of(
                Caveat.Concern.WRONG_SPECTRUM,
                misfit,
                "The given spectrum does not fit the data, which have %s. The matched filter's output has %s times the"
                        + " variance that it should, so SNRs are wrong and signals may be missed. The spectrum may be of"
                        + " another detector or time, or the data filtered. Leave out `psd` and `asd`, to estimate it.",
                disagreements(cells, ratios, variance),
                factor(variance)));
    }

    private static String disagreements(Cells cells, double[] ratios, double overall) {
        ToIntFunction<Integer> side =
                cell -> ratios[cell] > WRONG_FACTOR ? 1 : ratios[cell] < 1 / WRONG_FACTOR ? -1 : 0;
        Comparator<Integer> worst = Comparator.comparingDouble(cell -> Math.abs(Math.log(ratios[cell])));
        List<String> bands = new ArrayList<>();
        int first = 0;
        for (int end = 1; end <= ratios.length; end++) {
            if (end == ratios.length || side.applyAsInt(end) != side.applyAsInt(first)) {
                if (side.applyAsInt(first) != 0) {
                    int most = IntStream.range(first, end).boxed().max(worst).orElseThrow();
                    String usual = factor(Quantiles.of(Arrays.copyOfRange(ratios, first, end), 0.5));
                    String extreme = end - first < 3
                            ? ""
                            : " (" + factor(ratios[most]) + " times from " + cells.band(most, most) + ")";
                    bands.add(usual + " times its power from " + cells.band(first, end - 1) + extreme);
                }
                first = end;
            }
        }
        if (bands.isEmpty()) {
            return factor(overall) + " times its power from " + cells.band(0, ratios.length - 1);
        }
        return String.join(", and ", bands.subList(0, Math.min(BANDS_SHOWN, bands.size())))
                + (bands.size() > BANDS_SHOWN ? ", and so on" : "");
    }

    /**
     * Looks for times at which the filter's output has the wrong variance, even after the drift was taken out.
     *
     * @param variances in each block of {@code block} samples; NaN where unknown
     */
    static Optional<Caveat> ofVariance(Whitened data, double[] variances, int block) {
        int[] known = IntStream.range(0, variances.length)
                .filter(b -> variances[b] >= 0)
                .toArray();
        int[] wrong = Arrays.stream(known)
                .filter(b -> variances[b] > WRONG_FACTOR || variances[b] < 1 / WRONG_FACTOR)
                .toArray();
        if (wrong.length <= UNREMARKED_TIME_SHARE * known.length) {
            return Optional.empty();
        }
        double variance =
                Quantiles.of(Arrays.stream(wrong).mapToDouble(b -> variances[b]).toArray(), 0.5);
        List<Interval> times = Arrays.stream(wrong)
                .mapToObj(b -> new Interval(data.time((double) b * block), data.time((b + 1.0) * block)))
                .toList();
        return Optional.of(Caveat.of(
                        Caveat.Concern.WRONG_VARIANCE,
                        wrong.length,
                        "The whitened data are not unit noise: the matched filter's output has %s times the variance that"
                                + " it should, so %s. The noise's level or shape may change too fast, as where unlike"
                                + " recordings were joined or a gap was filled: scan the steady parts one by one. If the"
                                + " data hold no noise, give a spectrum with `psd`.",
                        factor(variance),
                        variance > 1 ? "SNRs are too high" : "SNRs are too low and signals may be missed")
                .at(Intervals.union(times)));
    }

    /** Signals alone have a spectrum too, made of their tails and of rounding, against which they are absurdly loud. */
    static Optional<Caveat> ofLoudness(Whitened data, List<Interval> times) {
        double loudness = data.loudness(times);
        return !(loudness > ABSURD_MEAN_SQUARE)
                ? Optional.empty()
                : Optional.of(Caveat.of(
                        Caveat.Concern.TOO_LOUD,
                        loudness,
                        "The whitened data have %s times the power of unit noise. If they are signals with no noise, the"
                                + " SNRs mean nothing: give the noise's spectrum with `psd` or `asd`.",
                        factor(loudness)));
    }

    static Optional<Caveat> ofGates(Whitened data, List<Interval> gated) {
        double share = Intervals.total(Intervals.intersection(gated, data.usable())) / Intervals.total(data.usable());
        return share <= UNREMARKED_TIME_SHARE
                ? Optional.empty()
                : Optional.of(Caveat.of(
                        Caveat.Concern.MUCH_GATED,
                        share,
                        "%.0f%% of the time was gated, which is more than glitches explain. The data may be saturated, or"
                                + " hold loud signals that the model does not. Check `model`, or see them with `gate 0`.",
                        100 * share));
    }

    /** A ratio to two digits, or as a power of ten if it is vast. */
    public static String factor(double ratio) {
        return ratio >= 1e-3 && ratio < 1e6 ? Band.digits(ratio, 2) : String.format(Locale.ROOT, "%.0e", ratio);
    }
}

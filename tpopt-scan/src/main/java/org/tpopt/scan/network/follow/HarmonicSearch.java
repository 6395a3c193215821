package org.tpopt.scan.network.follow;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Lanes;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

/**
 * Brings in a peak's other harmonics, in its own instrument. The dominant harmonic says little of the coordinates that they
 * depend on, so templates are drawn from the prior around the peak's. If the peak is loud, the best of them are refined by
 * differential evolution, which needs no step size, and is not held by the many lesser maxima. For one thread.
 */
public final class HarmonicSearch {
    /**
     * Gaussian noise makes very many peaks under this SNR, and the chi-squared of one so quiet hardly feels the other harmonics. If
     * it is followed up, they are summed there.
     */
    private static final double LEAST_SNR = 6.5;

    /** The templates that are drawn for a quiet peak. */
    private static final int LEAST_DRAWS = 16;

    /** Those for the loudest. */
    private static final int MOST_DRAWS = 256;

    /** Each unit of squared SNR above this gets a peak more templates. Gaussian noise seldom passes it. */
    private static final double NOISE_SQUARED_SNR = 36;

    /** The draws are spread as the likelihood of at most this squared SNR, since what the dominant harmonic lacks moves its peak. */
    private static final double MOST_SHARPNESS = 20;

    /** The templates that are kept from one round to the next, and the new ones in a round. */
    private static final int SURVIVORS = 24;

    /** A peak gets a round for each so many units of squared SNR. */
    private static final double SQUARED_SNR_PER_ROUND = 24;

    private static final int MOST_ROUNDS = 36;

    /** The share of the difference between two survivors by which a third is moved: the method's usual value. */
    private static final double STEP_SHARE = 0.7;

    private final BinnedFamily family;
    private final Whitened data;
    private final Lanes lanes;
    private final LiveTime live;
    private final Prior prior;
    private final Map<Integer, Neighbourhood.Finder> neighbourhoods = new HashMap<>();

    /** A template, with half the squared SNR of its dominant harmonic, and the sum over its other harmonics. */
    private record WholeTrial(HarmonicFilters.WholeTemplate whole, double dominant, HarmonicMatch.Marginal marginal) {
        double energy() {
            return dominant + marginal.gain();
        }
    }

    public HarmonicSearch(BinnedFamily family, Whitened data, Lanes lanes) {
        this(family, data, new LiveTime(data.samples()), lanes);
    }

    HarmonicSearch(BinnedFamily family, Whitened data, LiveTime live, Lanes lanes) {
        this.family = family;
        this.data = data;
        this.lanes = lanes;
        this.live = live;
        prior = Prior.of(family, family.bins.inverseNoise(data.whitener()));
    }

    /** The peak, with the SNR, the gain and the chi-squared of the whole waveform, unless it has them or is too quiet. */
    public SnrPeak measure(SnrPeak peak) {
        return peak.snr() < LEAST_SNR || peak.whole().isPresent()
                ? peak
                : HarmonicFilters.of(family, peak.point())
                        .map(filters -> measure(peak, filters))
                        .orElse(peak);
    }

    private SnrPeak measure(SnrPeak peak, HarmonicFilters filters) {
        SplittableRandom random = Seeds.stream(0, "harmonics", Math.round(peak.time() / family.bins.lag));
        Heterodyne.BinnedData binned = new Heterodyne(
                        family, data, live, lanes, peak.point(), new Interval(peak.time(), peak.time()))
                .at(peak.time());
        Function<CommonTemplate, WholeTrial> attempt = template -> {
            HarmonicFilters.WholeTemplate whole = filters.new WholeTemplate(template);
            HarmonicMatch match = binned.match(filters, whole, 0);
            return new WholeTrial(whole, match.squaredSnr() / 2, match.marginal());
        };
        WholeTrial own = attempt.apply(new CommonTemplate(peak.point(), 0, 0));
        List<WholeTrial> trials = Stream.concat(
                        Stream.of(own), draw(peak, binned, random).map(attempt))
                .toList();
        // The mean gain, weighted by the dominant harmonic's likelihood.
        double gain = logSum(trials, WholeTrial::energy) - logSum(trials, WholeTrial::dominant);
        trials = survivors(trials.stream());
        double drawn = trials.get(0).energy();
        for (int round = 1;
                round <= MOST_ROUNDS
                        && round * SQUARED_SNR_PER_ROUND <= 2 * trials.get(0).energy() - NOISE_SQUARED_SNR;
                round++) {
            List<WholeTrial> parents = trials;
            trials = survivors(Stream.concat(
                    parents.stream(),
                    Stream.generate(() -> child(parents, random))
                            .limit(SURVIVORS)
                            .map(attempt)));
        }
        WholeTrial best = trials.get(0);

        // Only a peak far above the noise is refined, and what that adds is taken whole.
        return binned.withWhole(peak, best.whole, 0, best.marginal, gain + best.energy() - drawn);
    }

    /** Templates around the peak's, each at the delay that suits its dominant harmonic. */
    private Stream<CommonTemplate> draw(SnrPeak peak, Heterodyne.BinnedData binned, SplittableRandom random) {
        double squaredSnr = peak.snr() * peak.snr();
        List<CommonTemplate> drawn = neighbourhoods
                .computeIfAbsent(peak.template(), template -> family.model.neighbourhoods(prior, template))
                .around(peak.point(), Math.min(MOST_SHARPNESS, squaredSnr / 2))
                .draw((int) Math.min(MOST_DRAWS, LEAST_DRAWS + Math.max(0, squaredSnr - NOISE_SQUARED_SNR)), random);
        SnrSeries series = binned.series(new RatioFilters(family, peak.point(), drawn), NetworkMatcher.REACH_LAGS);
        return IntStream.range(0, drawn.size())
                .mapToObj(k -> new CommonTemplate(
                        drawn.get(k).point(),
                        drawn.get(k).delay() + series.loudest(k, 0, NetworkMatcher.REACH_LAGS) * family.bins.lag,
                        0));
    }

    private static List<WholeTrial> survivors(Stream<WholeTrial> trials) {
        return trials.sorted(Comparator.comparingDouble(trial -> -trial.energy()))
                .limit(SURVIVORS)
                .toList();
    }

    /** One survivor, moved by the difference between two that have the same kind of coordinates. */
    private static CommonTemplate child(List<WholeTrial> parents, SplittableRandom random) {
        CommonTemplate base = parents.get(random.nextInt(parents.size())).whole.template;
        float[] x = base.point().x().clone();
        List<CommonTemplate> kin = parents.stream()
                .map(trial -> trial.whole.template)
                .filter(other -> other.point().template() == base.point().template()
                        && other.point().x().length == x.length)
                .toList();
        CommonTemplate one = kin.get(random.nextInt(kin.size()));
        CommonTemplate other = kin.get(random.nextInt(kin.size()));
        for (int j = 0; j < x.length; j++) {
            x[j] += (float) (STEP_SHARE * (one.point().x()[j] - other.point().x()[j]));
        }
        return new CommonTemplate(
                new TemplatePoint(base.point().template(), x),
                base.delay() + STEP_SHARE * (one.delay() - other.delay()),
                0);
    }

    private static double logSum(List<WholeTrial> trials, ToDoubleFunction<WholeTrial> energy) {
        return Weights.ofLogarithms(trials.stream().mapToDouble(energy).toArray())
                .logSum();
    }
}

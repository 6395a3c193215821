package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Lanes;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.PeakSearch;
import org.tpopt.scan.family.Prior;

/**
 * The follow-up of one candidate. Templates are drawn from the prior around the candidate's. Importance resampling, by the
 * likelihood in the instrument that triggered, keeps a few, and those are measured in the others.
 *
 * <p>A time slide takes the others' data from a few seconds away. Most slides are too quiet to matter, so they are put
 * in order by one filter's response, the loudest are all summed, and the rest are sampled ever more thinly. For one
 * thread.
 */
public final class FollowUpSearch {

    /**
     * The templates that are drawn from the prior. Three times as many, drawn and kept, did not raise the sensitive
     * distance.
     */
    private static final int DRAWN = 256;

    /** Those that resampling keeps, each of which is measured in every slide that is summed. */
    private static final int KEPT = 48;

    /** The draws are spread as if the squared SNR were this many times less, since noise moves a likelihood's peak. */
    private static final double TEMPERING = 3;

    /** The loudest slides that are summed, for each that is drawn from a later octave of their order. */
    private static final int LOUDEST_SLIDES_PER_DRAW = 4;

    /** A candidate gets one more draw from each octave for this much score, since more of its slides matter. */
    private static final double SCORE_PER_DRAW = 6;

    /** The most draws that its score gets it, which bounds the cost of a loud candidate. */
    private static final int MOST_SCORE_DRAWS = 4;

    /** About the squared SNR of the loudest peaks that Gaussian noise makes. */
    private static final double NOISE_SQUARED_SNR = 50;

    private final BinnedFamily family;
    private final Lanes lanes;
    private final Candidate candidate;
    private final List<InstrumentData> instruments;
    private final Geometry geometry;
    private final SplittableRandom random;
    private final Prior prior;
    private final RatioFilters templates;
    private final double samePeak;

    private final NetworkMatcher matcher;

    /** The templates in the candidate's own instrument. */
    private final SnrSeries own;

    /** Takes the instruments in the geometry's order. */
    public FollowUpSearch(
            BinnedFamily family,
            Lanes lanes,
            Candidate candidate,
            List<InstrumentData> instruments,
            Geometry geometry) {
        this.family = family;
        this.lanes = lanes;
        this.candidate = candidate;
        this.instruments = instruments;
        this.geometry = geometry;
        samePeak = Math.max(family.model.timeError(), PeakSearch.SAME * family.model.clusterWindow());
        random = Seeds.stream(0, "follow-up", Math.round(candidate.time() / family.bins.lag));
        // Only observatories are known to record in the same unit.
        List<InstrumentData> comparable =
                geometry.sky().isPresent() ? geometry.ofSites(instruments) : instruments.subList(0, 1);
        double[] inverseNoise = new double[family.bins.grid.size()];
        comparable.forEach(one -> Arrays.setAll(inverseNoise, b -> inverseNoise[b] + one.inverseNoise[b]));
        prior = Prior.of(family, inverseNoise);
        Heterodyne.BinnedData ownData =
                heterodyne(0, new Interval(candidate.time(), candidate.time())).at(candidate.time());
        templates = new RatioFilters(family, candidate.peak().point(), commonTemplates(ownData));
        own = ownData.series(templates, NetworkMatcher.REACH_LAGS);
        matcher = new NetworkMatcher(
                family,
                prior,
                candidate,
                instruments,
                geometry,
                templates,
                ownData,
                own,
                HarmonicFilters.of(family, candidate.peak().point())
                        .map(filters -> new HarmonicSum(filters, templates.templates)));
    }

    /**
     * Takes the most slides.
     *
     * @param leastDraws from each octave of their order
     */
    public FollowUp run(int wanted, int leastDraws) {
        // A slide is a row of times, one for each instrument. Row 0 has the true ones.
        double[][] times = times(wanted);
        float[] typical = meanFilter();
        List<Other> others = new ArrayList<>();
        for (int d = 1; d < instruments.size(); d++) {
            int column = d;
            DoubleSummaryStatistics range =
                    Arrays.stream(times).mapToDouble(row -> row[column]).summaryStatistics();
            Heterodyne data =
                    heterodyne(d, Intervals.widen(new Interval(range.getMin(), range.getMax()), geometry.delays()[d]));
            others.add(new Other(d, data, data.envelope(typical)));
        }
        Optional<NetworkMatch> zeroLag =
                isOutranked(times[0]) ? Optional.empty() : Optional.of(networkMatch(others, times[0], 0));
        double[] loudness = Arrays.stream(times)
                .mapToDouble(row -> others.stream()
                        .mapToDouble(other -> other.envelope.at(peak(other, row)))
                        .sum())
                .toArray();
        int[] order = IntStream.range(1, times.length)
                .filter(slide -> !isOutranked(times[slide]))
                .boxed()
                .sorted(Comparator.comparingDouble(slide -> -loudness[slide]))
                .mapToInt(slide -> slide)
                .toArray();
        List<NetworkMatch> slid = new ArrayList<>();
        int draws = Math.max(leastDraws, (int) Math.min(
                MOST_SCORE_DRAWS, 1 + Math.max(0, candidate.followUpScore() - Candidate.LEAST_SCORE) / SCORE_PER_DRAW));
        for (int from = 0; from < order.length; ) {
            int to = Math.min(order.length, from == 0 ? LOUDEST_SLIDES_PER_DRAW * draws : 2 * from);
            int count = from == 0 ? to - from : Math.min(draws, to - from);
            double stride = (to - from) / (double) count;
            for (int i = 0; i < count; i++) {
                slid.add(networkMatch(others, times[order[from + (int) ((i + random.nextDouble()) * stride)]], stride));
            }
            from = to;
        }
        List<String> names =
                instruments.stream().skip(1).map(one -> one.instrument).toList();
        return new FollowUp(
                candidate,
                names,
                geometry.sky().isPresent() ? prior.logVolume() : Double.NaN,
                zeroLag,
                slid,
                times.length - 1,
                zeroLag.map(found -> matcher.bestFit(binnedData(others, times[0]), found))
                        .orElse(candidate.peak().point()),
                loudnessCost());
    }

    /** Another instrument's data, with its place in the geometry. */
    private record Other(int index, Heterodyne data, Heterodyne.Envelope envelope) {}

    private Heterodyne heterodyne(int index, Interval times) {
        InstrumentData one = instruments.get(index);
        return new Heterodyne(
                family,
                index == 0 ? one.data : one.dataFor(candidate, sameEvent(index)),
                one.live,
                lanes,
                candidate.peak().point(),
                times);
    }

    /** Draws many, and resamples them by their likelihood in the candidate's instrument, which leaves the sum as it is. */
    private List<CommonTemplate> commonTemplates(Heterodyne.BinnedData data) {
        double sharpness = candidate.peak().snr() * candidate.peak().snr() / TEMPERING;
        List<CommonTemplate> drawn =
                prior.around(candidate.peak().point(), sharpness).draw(DRAWN, random);
        if (drawn.size() <= KEPT) {
            return drawn;
        }
        SnrSeries series =
                data.series(new RatioFilters(family, candidate.peak().point(), drawn), NetworkMatcher.REACH_LAGS);
        double[] energies = new double[drawn.size()];
        Arrays.setAll(energies, k -> series.energy(k, series.loudest(k, 0, NetworkMatcher.REACH_LAGS)));
        Weights weights = Weights.ofLogarithms(IntStream.range(0, energies.length)
                .mapToDouble(k -> drawn.get(k).logWeight() + energies[k])
                .toArray());
        int[] copies = new int[drawn.size()];
        Arrays.stream(weights.draw(KEPT, random.nextDouble())).forEach(k -> copies[k]++);
        return IntStream.range(0, copies.length)
                .filter(k -> copies[k] > 0)
                .mapToObj(k -> new CommonTemplate(
                        drawn.get(k).point(),
                        drawn.get(k).delay() + series.loudest(k, 0, NetworkMatcher.REACH_LAGS) * family.bins.lag,
                        weights.logSum() + Math.log((double) copies[k] / KEPT) - energies[k]))
                .toList();
    }

    /** Each template's prior times its likelihood in the candidate's instrument. */
    private Weights ownLikelihoods() {
        return Weights.ofLogarithms(IntStream.range(0, templates.filters.length)
                .mapToDouble(k -> templates.templates.get(k).logWeight() + own.energy(k, 0))
                .toArray());
    }

    /** See {@link FollowUp#loudnessCost}. */
    private double loudnessCost() {
        double squaredSnr = candidate.peak().snr() * candidate.peak().snr();
        if (squaredSnr <= NOISE_SQUARED_SNR) {
            return 0;
        }
        double ifQuiet =
                prior.around(candidate.peak().point(), NOISE_SQUARED_SNR).logPrior();
        return Math.max(0, ifQuiet - (ownLikelihoods().logSum() - squaredSnr / 2));
    }

    /** The templates' mean, weighted and turned as the candidate's instrument sees them: the best one filter for all. */
    private float[] meanFilter() {
        Weights weights = ownLikelihoods();
        float[] mean = new float[2 * family.bins.grid.size()];
        for (int k = 0; k < templates.filters.length; k++) {
            double sigma = Math.sqrt(own.sigmaSquared()[k] / candidate.peak().sigmaSquared());
            double scale = sigma > 0 ? weights.shares()[k] / sigma : 0;
            float re = (float) (scale * own.re(k, 0));
            float im = (float) (scale * own.im(k, 0));
            float[] filter = templates.filters[k];
            for (int i = 0; i < mean.length; i += 2) {
                mean[i] += filter[i] * re - filter[i + 1] * im;
                mean[i + 1] += filter[i] * im + filter[i + 1] * re;
            }
        }
        return mean;
    }

    /** Rows are made one by one: JDK 17's optimising compiler crashed on a nested loop that filled them all. */
    private double[][] times(int wanted) {
        List<double[]> slid = IntStream.range(1, instruments.size())
                .mapToObj(d -> instruments
                        .get(d)
                        .slidTimes(
                                candidate.time(),
                                2 * sameEvent(d),
                                2 * (geometry.delays()[d] + NetworkMatcher.REACH_LAGS * family.bins.lag),
                                wanted))
                .toList();
        int slides = slid.stream().mapToInt(times -> times.length).min().orElseThrow();
        double[] zeroLag =
                instruments.stream().mapToDouble(unused -> candidate.time()).toArray();
        Stream<double[]> rows = IntStream.rangeClosed(1, slides).mapToObj(slide -> row(slid, slide));
        return Stream.concat(Stream.<double[]>of(zeroLag), rows.filter(this::othersAreApart))
                .toArray(double[][]::new);
    }

    /** Each other instrument starts elsewhere in its times, so that they are slid against one another too. */
    private double[] row(List<double[]> slid, int slide) {
        double[] row = new double[1 + slid.size()];
        row[0] = candidate.time();
        for (int other = 0; other < slid.size(); other++) {
            double[] times = slid.get(other);
            row[1 + other] = times[(slide + other * times.length / slid.size()) % times.length];
        }
        return row;
    }

    private boolean othersAreApart(double[] times) {
        return IntStream.range(2, times.length)
                .allMatch(d -> IntStream.range(1, d)
                        .allMatch(e -> Math.abs(times[d] - times[e]) > sameEvent(d) + sameEvent(e)));
    }

    /** The seconds within which a candidate of another instrument is of the same event. */
    private double sameEvent(int index) {
        return geometry.delays()[index] + samePeak;
    }

    private boolean isOutranked(double[] times) {
        return IntStream.range(1, times.length)
                .anyMatch(d -> instruments.get(d).outranks(candidate, times[d], sameEvent(d)));
    }

    private double peak(Other other, double[] times) {
        return other.envelope.peak(
                times[other.index], geometry.delays()[other.index] + NetworkMatcher.REACH_LAGS * family.bins.lag / 4);
    }

    private NetworkMatch networkMatch(List<Other> others, double[] times, double weight) {
        return matcher.networkMatch(binnedData(others, times), times, weight);
    }

    private List<Heterodyne.BinnedData> binnedData(List<Other> others, double[] times) {
        return others.stream()
                .map(other -> {
                    boolean whole = matcher.delayLags(other.index) >= geometry.delays()[other.index] / family.bins.lag;
                    return other.data.at(whole ? times[other.index] : peak(other, times));
                })
                .toList();
    }
}

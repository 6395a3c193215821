package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.AlignedCorrelator;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

/**
 * One search of whitened data with a model of charts, in three levels. The {@link Dechirper} takes each reference's chirp out of all the data.
 * The {@link AnchorScreen}s of its charts correlate the result, in the lower part of the band. Where an anchor responds, the
 * {@link ChartDescent} finishes over the whole band. For one thread.
 */
final class ChartScreen {

    /**
     * An anchor responds at this share of the SNR that a signal at the threshold has in its band: its usual match, less a
     * margin for noise. It was tuned on simulated signals of SNR 5.5 to 8, where 0.9 finds about 1% fewer and halves the
     * responses. The shares below were set by hand. They decide only where to look, and the
     * sensitivity benchmark measures what they miss together.
     */
    private static final double RESPONSE_SHARE = 0.87;

    /** Under this threshold, noise makes anchors respond so often that descents would take most of the time. */
    private static final double LEAST_SCREEN_SNR = 5.5;

    /** The screen then acts as if the threshold were that one, but never more than this above the user's. */
    private static final double MOST_SCREEN_EXCESS_SNR = 0.5;

    /**
     * The share for the slow reference, in which anchors see the whole band: the least match of an anchor, by default.
     */
    private static final double EXACT_RESPONSE_SHARE = 0.7;

    /** A descent on the coarse bins goes on to the fine ones if it reaches this share of the threshold. */
    private static final double REFINED_SHARE = 0.985;

    /** Beside a rival, it must also reach this share of the SNR {@link #atStake}, which it may yet pass. */
    private static final double RIVAL_SHARE = 0.9;

    /** A response under this share of the SNR at stake is a sidelobe. The worst anchors match to about 0.7. */
    private static final double SIDELOBE_SHARE = 0.6;

    /**
     * A response that reaches the threshold and this share of the SNR at stake is rare, and may be a signal's best. So if its
     * anchor was merged, descents start from both that it stands for.
     */
    private static final double THOROUGH_SHARE = 0.8;

    /** The blocks that are screened before their responses are pursued: a pack of the widest vectors. */
    private static final int BATCH_BLOCKS = 16;

    /** Twice the mean, which Gaussian noise passes once in 3,000. */
    private static final double NOISE_CHI_SQUARED_PER_BIN = 4;

    /** A lead in squared SNR that is about the most by which a prior can favour one chart over another. */
    private static final double RUNNER_UP_SQUARED_SNR = 20;

    /** The most times that a descent takes new coarse bins. Each costs a pass over the fine ones. */
    private static final int MOST_RESTARTS = 4;

    /** A plateau is looked for only this far above the threshold; below, nearly all is noise. */
    private static final double PLATEAU_SNR_FACTOR = 1.1;

    /** The share of the screening band's top at which the search for a plateau's edge has half its weight. */
    private static final double FADE_SHARE = 0.8;

    /** A signal with less than this share of its squared SNR in the data is not sought: its norm would be too rough. */
    private static final double LEAST_LIVE_SHARE = 0.1;

    private final ChartFamily model;
    private final BlockGrid grid;
    private final Whitened data;
    private final List<Interval> times;
    private final double threshold;
    private final double responding;
    private final boolean exact;
    private final int from;
    private final int to;
    private final LiveTime live;

    private final Lanes lanes;
    private final BlockSpectra blocks;
    private final AlignedCorrelator correlator;
    private final ChartDescent descent;

    /**
     * The loudest peak so far in each short stretch. A loud signal stirs thousands of anchors, and few need measuring.
     */
    private final @Nullable SnrPeak[] loudest;

    private final List<SnrPeak> displaced = new ArrayList<>();
    private final double stretch;

    /** Of the peaks within {@code stretch} samples, only the loudest is wanted. */
    ChartScreen(
            ChartFamily model,
            BlockGrid grid,
            Lanes lanes,
            Whitened data,
            List<Interval> times,
            double threshold,
            double stretch,
            boolean exact) {
        this.model = model;
        this.grid = grid;
        this.lanes = lanes;
        this.data = data;
        this.times = times;
        this.threshold = threshold;
        this.exact = exact;
        responding = exact
                ? EXACT_RESPONSE_SHARE * threshold
                : RESPONSE_SHARE * Math.max(threshold, Math.min(LEAST_SCREEN_SNR, threshold + MOST_SCREEN_EXCESS_SNR));
        this.stretch = Math.max(1, stretch);
        from = (int) data.sample(times.get(0).start());
        to = (int) Math.ceil(data.sample(times.get(times.size() - 1).end()));
        live = new LiveTime(data.samples());

        blocks = new BlockSpectra(lanes, grid);
        correlator = new AlignedCorrelator(lanes, grid.size / 2);
        descent = new ChartDescent(grid, lanes);
        loudest = new SnrPeak[(int) ((to - from) / this.stretch) + 2];
    }

    List<SnrPeak> peaks() {
        return Arrays.stream(loudest).filter(Objects::nonNull).toList();
    }

    /** The best peak of each earlier chart that led for a while, if it came close to the end. */
    Stream<SnrPeak> displaced() {
        return displaced.stream()
                .filter(peak -> Math.pow(toBeat(data.sample(peak.time())), 2) - peak.snr() * peak.snr()
                        < RUNNER_UP_SQUARED_SNR);
    }

    void search(ReferenceChirps.Group group) {
        IntSummaryStatistics range = group.references().stream()
                .flatMapToInt(reference -> Arrays.stream(shifts(reference)))
                .summaryStatistics();
        int[] origins = IntStream.iterate(
                        BlockGrid.aligned(from - range.getMax()),
                        lag -> lag < to - range.getMin(),
                        lag -> lag + grid.step())
                .filter(lag -> isSought(lag + range.getMin(), lag + grid.step() + range.getMax()))
                .map(lag -> lag - grid.margin)
                .toArray();
        if (origins.length == 0) {
            return;
        }
        Dechirper dechirper =
                new Dechirper(data, lanes, grid, group.shared(), origins[0], origins[origins.length - 1] + grid.size);
        List<BlockSpectra.Pack> packs = blocks.transform(dechirper.shared, origins);
        group.references().forEach(reference -> search(reference, dechirper.difference(reference.allPass()), packs));
    }

    private int[] shifts(ReferenceChirps.Reference reference) {
        return Arrays.stream(reference.shifts())
                .mapToInt(seconds -> (int) Math.round(seconds * data.rate()))
                .toArray();
    }

    private boolean isSought(int first, int last) {
        return !Intervals.intersection(times, List.of(new Interval(data.time(first), data.time(last))))
                .isEmpty();
    }

    private void search(
            ReferenceChirps.Reference reference, Dechirper.DechirpedSeries difference, List<BlockSpectra.Pack> packs) {
        int[] shifts = shifts(reference);
        IntSummaryStatistics range = Arrays.stream(shifts).summaryStatistics();
        SampledChart typical = new SampledChart(model.charts(), reference.chart(), reference.phase(), 0, grid);
        List<AnchorScreen> screens = new ArrayList<>();
        int bins = 0;
        for (int i = 0; i < shifts.length; i++) {
            SampledChart chart =
                    new SampledChart(model.charts(), reference.charts()[i], reference.phase(), shifts[i], grid);
            if (chart.searchable) {
                AnchorScreen screen = new AnchorScreen(chart, exact);
                screens.add(screen);
                bins = Math.max(bins, screen.bins());
            }
        }
        correlator.align();
        List<AnchorResponse> responses = new ArrayList<>();
        for (int p = 0; p < packs.size(); p++) {
            Interruption.check();
            BlockSpectra.Pack pack = packs.get(p);
            blocks.load(pack, difference, bins);
            correlator.load(blocks.spectra);
            double[] gains = new double[pack.origins().length];
            for (int lane = 0; lane < gains.length; lane++) {
                int lag = pack.origins()[lane] + grid.margin;
                gains[lane] = gain(typical, lag + range.getMin(), lag + grid.step() + range.getMax());
            }
            for (AnchorScreen screen : screens) {
                screen.correlate(
                        correlator,
                        gains,
                        responding,
                        (anchor, lane, lag, snr) -> responses.add(new AnchorResponse(
                                screen,
                                anchor,
                                pack.origins()[lane] + screen.chart.shift,
                                pack.bands()[lane],
                                lag,
                                snr)));
            }
            if ((p + 1) * Lanes.WIDTH % BATCH_BLOCKS == 0 || p + 1 == packs.size()) {
                responses.sort(null);
                responses.forEach(this::pursue);
                responses.clear();
            }
        }
    }

    /**
     * A peak of an anchor's screen. What is pursued depends on what was found before, so they are put in an order that does
     * not depend on the lanes: by chart, and then loudest first.
     *
     * @param origin the sample at which a peak of lag 0 in its block would be
     * @param band that block's
     * @param snr what the whole band would give, if it were like the screen's
     */
    private record AnchorResponse(AnchorScreen screen, int anchor, int origin, float[] band, double lag, double snr)
            implements Comparable<AnchorResponse> {
        @Override
        public int compareTo(AnchorResponse other) {
            if (screen.chart.index != other.screen.chart.index) {
                return Integer.compare(screen.chart.index, other.screen.chart.index);
            }
            if (snr != other.snr) {
                return Double.compare(other.snr, snr);
            }
            return anchor != other.anchor
                    ? Integer.compare(anchor, other.anchor)
                    : Integer.compare(origin, other.origin);
        }
    }

    /**
     * What brings the screen's noise back to its usual level, for peaks between two samples that lack some of their
     * data.
     */
    private double gain(SampledChart chart, int first, int last) {

        if (isWhole(chart, first) && isWhole(chart, last)) {
            return 1;
        }
        double most = LEAST_LIVE_SHARE;
        for (int peak : new int[] {first, (first + last) / 2, last}) {
            double[] shares = chart.liveShares(live, peak);
            double all = Double.MIN_NORMAL;
            double present = 0;
            for (int b = 0; b < chart.coarse && (grid.low + grid.edges[b]) * grid.spacing < chart.screenTop; b++) {
                all += chart.coarsePowers[b];
                present += chart.coarsePowers[b] * shares[b];
            }
            most = Math.max(most, present / all);
        }
        return 1 / Math.sqrt(most);
    }

    private boolean isWhole(SampledChart chart, double peak) {
        return live.share(peak - chart.leadRange.getMax(), peak - chart.leadRange.getMin()) == 1;
    }

    private void pursue(AnchorResponse response) {
        SampledChart chart = response.screen.chart;
        double peak = response.origin + response.lag;
        if (response.snr < Math.min(SIDELOBE_SHARE * atStake(peak), RESPONSE_SHARE * toBeat(peak))) {
            return;
        }
        DescentMetric metric = isWhole(chart, peak) ? chart.metric : chart.metric.weighed(chart.liveShares(live, peak));
        if (metric.energy < LEAST_LIVE_SHARE * chart.metric.energy) {
            return;
        }
        boolean thorough = response.snr >= Math.max(threshold, THOROUGH_SHARE * atStake(peak));
        for (int start : response.screen.starts.points(response.anchor, thorough)) {
            response.screen.starts.start(descent, response.anchor, start, response.band, response.lag);
            descend(chart, metric, response.origin, response.band);
        }
    }

    /** Takes a block's band, and the sample at which a peak of lag 0 in it would be. */
    private void descend(SampledChart chart, DescentMetric metric, int origin, float[] band) {
        if (descent.descend(chart, metric, worthRefining(origin + descent.lag)) < worthRefining(origin + descent.lag)) {
            return;
        }

        double reached = converge(chart, metric, band);
        if (reached >= Math.max(PLATEAU_SNR_FACTOR * threshold, worthRefining(origin + descent.lag))) {
            reached = escapePlateau(chart, metric, band, reached);
        }
        if (reached < toBeat(origin + descent.lag)) {
            return;
        }
        double sample = origin + descent.lag;
        double[] shares = chart.liveShares(live, sample);
        SnrPeak peak = descent.measure(chart, band, shares)
                .peak(
                        data.time(sample),
                        new TemplatePoint(chart.index, descent.x.clone()),
                        grid.size,
                        data.whitener().sigmaScale(grid.spacing) / chart.energy);
        if (peak.snr() >= toBeat(sample) && Intervals.find(times, peak.time()) >= 0) {
            SnrPeak earlier = loudest[place(sample)];
            if (earlier != null && earlier.template() != peak.template()) {
                displaced.add(earlier);
            }
            loudest[place(sample)] = peak;
        }
    }

    private double converge(SampledChart chart, DescentMetric metric, float[] band) {
        double reached = 0;
        for (int round = 0; round < MOST_RESTARTS; round++) {
            descent.restart(chart, band);
            reached = descent.descend(chart, metric, 0);
            if (!descent.wentFar()) {
                break;
            }
        }
        return reached;
    }

    /**
     * Where a template fits only the lower frequencies, the upper ones add ripples, in which a descent sticks. So it
     * descends once more with those faded out, and then with all. It keeps the better end.
     */
    private double escapePlateau(SampledChart chart, DescentMetric metric, float[] band, double reached) {
        float[] x = descent.x.clone();
        double lag = descent.lag;
        double[] fade = new double[chart.coarse];
        Arrays.setAll(
                fade,
                b -> 1 / (1 + Math.pow((grid.low + grid.edges[b]) * grid.spacing / (FADE_SHARE * chart.screenTop), 4)));
        descent.restart(chart, band);
        descent.weigh(fade);
        descent.descend(chart, metric.weighed(fade), 0);
        double escaped = converge(chart, metric, band);
        if (escaped > reached) {
            return escaped;
        }
        descent.returnTo(x, lag);
        return reached;
    }

    private double toBeat(double sample) {
        SnrPeak rival = loudest[place(sample)];
        return rival == null ? threshold : rival.snr();
    }

    private double worthRefining(double sample) {
        return Math.max(REFINED_SHARE * threshold, Math.min(RIVAL_SHARE * atStake(sample), toBeat(sample)));
    }

    /**
     * The least SNR of whatever made the loudest peak near a sample. By Bessel's inequality its square is at least the
     * peak's, plus the chi-squared that noise does not explain. Where a template's track only crosses a glitch or a loud
     * signal, that is far more than any template there gets, and only those that would be louder still are pursued.
     */
    private double atStake(double sample) {
        SnrPeak rival = loudest[place(sample)];
        return rival == null
                ? threshold
                : Math.sqrt(rival.snr() * rival.snr()
                        + Math.max(0, rival.chiSquared() - NOISE_CHI_SQUARED_PER_BIN * rival.bins()));
    }

    private int place(double sample) {
        return (int) Math.max(0, Math.min(loudest.length - 1, (sample - from) / stretch));
    }
}

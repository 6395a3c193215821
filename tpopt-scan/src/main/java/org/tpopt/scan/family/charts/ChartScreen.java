package org.tpopt.scan.family.charts;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Matrix;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

/**
 * One search of whitened data with a model of charts, in three levels. Each reference dechirps all the data. Each
 * anchor of its charts screens the result, in the lower part of the band and at a low rate. Where an anchor responds,
 * the {@link ChartDescent} finishes over the whole band. For one thread.
 */
final class ChartScreen {

    /**
     * An anchor responds at this share of the SNR that a signal at the threshold has in its band: its usual match, less
     * a margin for noise. This and the shares below were set by hand. They decide only where to look, and the
     * sensitivity benchmark measures what they miss together.
     */
    private static final double RESPONSE_SHARE = 0.84;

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

    /** It must also reach this share of the SNR of the loudest peak near it, which it may yet pass. */
    private static final double RIVAL_SHARE = 0.9;

    /** An anchor that sees less than this fraction of that peak is a sidelobe of it. */
    private static final double SIDELOBE_SHARE = 0.45;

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
    private final Dechirper dechirper;
    private final BlockSpectra blocks;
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
        dechirper = new Dechirper(data, from - grid.size, to + grid.size);
        blocks = new BlockSpectra(lanes, grid.size, grid.margin, grid.low, grid.weights.length);
        descent = new ChartDescent(grid);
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

    void search(ReferenceChirps.Reference reference) {
        ChartSet set = model.charts();
        float[] dechirped =
                dechirper.apply(reference.allPass(), model.templates().get(reference.chart()));
        float[] phase = set.charts().get(reference.chart()).phase();
        int[] shifts = Arrays.stream(reference.shifts())
                .mapToInt(seconds -> (int) Math.round(seconds * data.rate()))
                .toArray();
        IntSummaryStatistics range = Arrays.stream(shifts).summaryStatistics();
        SampledChart typical = new SampledChart(set, reference.chart(), phase, 0, grid);
        blocks.load(
                dechirped,
                from - range.getMax(),
                to - range.getMin(),
                lag -> gain(typical, lag + range.getMin(), lag + blocks.step() + range.getMax()));
        for (int i = 0; i < shifts.length; i++) {
            SampledChart chart = new SampledChart(set, reference.charts()[i], phase, shifts[i], grid);
            if (chart.searchable) {
                search(chart);
            }
        }
    }

    /**
     * What brings the screen's noise back to its usual level, for peaks between two samples that lack some of their
     * data.
     */
    private double gain(SampledChart chart, int first, int last) {
        if (Intervals.intersection(times, List.of(new Interval(data.time(first), data.time(last))))
                .isEmpty()) {
            return 0;
        }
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

    private void search(SampledChart chart) {
        Interruption.check();
        SampledChart.Screen screen = chart.screen(exact ? Double.POSITIVE_INFINITY : chart.screenTop);
        Matrix anchors = chart.chart.anchors();
        List<float[]> filters = new ArrayList<>();
        for (int anchor = 0; anchor < anchors.rows(); anchor++) {
            filters.add(new float[2 * chart.count]);
            chart.filter(anchors.row(anchor), 0, filters.get(anchor));
        }
        DescentMetric whole = new DescentMetric(chart.slopes, chart.coarsePowers);
        List<float[]> screening = filters.stream().map(screen::apply).toList();
        blocks.screen(screening, responding * Math.sqrt(screen.held()), (anchor, block, lag, snr) -> {
            double peak = blocks.origin(block) + lag + chart.shift;
            if (snr < SIDELOBE_SHARE * toBeat(peak) * Math.sqrt(screen.held())) {
                return;
            }
            DescentMetric metric = isWhole(chart, peak) ? whole : whole.weighed(chart.liveShares(live, peak));
            if (metric.energy >= LEAST_LIVE_SHARE * whole.energy) {
                descent.start(chart, anchor, filters.get(anchor), blocks.band(block), lag);
                descend(chart, metric, block);
            }
        });
    }

    private void descend(SampledChart chart, DescentMetric metric, int block) {
        int origin = blocks.origin(block) + chart.shift;
        if (descent.descend(chart, metric, REFINED_SHARE * threshold)
                < Math.max(REFINED_SHARE * threshold, RIVAL_SHARE * toBeat(origin + descent.lag))) {
            return;
        }
        float[] band = blocks.band(block);
        double reached = converge(chart, metric, band);
        if (reached >= PLATEAU_SNR_FACTOR * threshold) {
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

    private int place(double sample) {
        return (int) Math.max(0, Math.min(loudest.length - 1, (sample - from) / stretch));
    }
}

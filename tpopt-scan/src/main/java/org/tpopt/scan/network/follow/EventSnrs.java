package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourceSnrs;

/** The data around one event in each of its instruments, heterodyned as for its follow-up, but about each one's own peak. For one thread. */
public final class EventSnrs implements SourceSnrs {
    /** The lags on each side of a peak in which any likely source has its own. */
    private static final int REACH_LAGS = 10;

    /** A fine series has so many values in a lag: nine in a cycle at the top of the band. */
    private static final int FINE_STEPS = 4;

    /** One instrument's data, and its measurement of the event. */
    public record Heard(String instrument, Whitened data, SnrPeak peak) {}

    private final BinnedFamily family;
    private final TemplatePoint bestFit;
    private final double time;
    private final List<Heard> instruments;
    private final List<Heterodyne.BinnedData> data = new ArrayList<>();
    private final double[] inverseNoise;
    private final Function<double[], Optional<TemplatePoint>> templates;

    /** Their inner product with a template's phase is its delay after the best fit, plus a constant. */
    private final double[] slopeWeights;

    private final double slopeOfBestFit;

    public EventSnrs(BinnedFamily family, Lanes lanes, List<Heard> heard, TemplatePoint bestFit) {
        this.family = family;
        instruments = heard.stream()
                .sorted(Comparator.comparingDouble(one -> -one.peak.snr()))
                .toList();
        this.bestFit = bestFit;
        time = instruments.get(0).peak.time();
        templates = family.model.templatesNear(bestFit.template());
        inverseNoise = family.bins.inverseNoise(instruments.get(0).data.whitener());
        slopeWeights = slopeWeights();
        slopeOfBestFit = dot(slopeWeights, family.phase(bestFit));
        RatioFilters best = new RatioFilters(family, bestFit, List.of(new CommonTemplate(bestFit, 0, 0)));
        for (Heard one : instruments) {
            double near = one.peak.time() - delay(one.peak.point());
            Heterodyne heterodyne = new Heterodyne(
                    family, one.data, new LiveTime(one.data.samples()), lanes, bestFit, new Interval(near, near));
            int lag = heterodyne.at(near).series(best, REACH_LAGS).loudest(0, 0, REACH_LAGS);
            data.add(heterodyne.at(near + lag * family.bins.lag));
        }
    }

    /** Of the least-squares line through a phase, weighted by the best fit's power. */
    private double[] slopeWeights() {
        double[] hertz = family.bins.grid.hertz();
        double[] amplitude = family.templates.get(bestFit.template()).amplitude();
        double[] powers = new double[hertz.length];
        Arrays.setAll(powers, b -> amplitude[b] * amplitude[b] * inverseNoise[b]);
        double mean = dot(powers, hertz) / Arrays.stream(powers).sum();
        Arrays.setAll(powers, b -> powers[b] * (hertz[b] - mean));
        double scale = 2 * Math.PI * dot(powers, hertz);
        return Arrays.stream(powers).map(weight -> weight / scale).toArray();
    }

    private double delay(TemplatePoint point) {
        return dot(slopeWeights, family.phase(point)) - slopeOfBestFit;
    }

    /** From the loudest, as all lists of their SNRs are. */
    public List<Heard> instruments() {
        return instruments;
    }

    @Override
    public List<String> sites() {
        return instruments.stream().map(Heard::instrument).toList();
    }

    @Override
    public double time() {
        return time;
    }

    /** Some sources that fit the event about as well as the best does, as rows of parameters. */
    public List<double[]> likelySources(int count, SplittableRandom random) {
        double squaredSnr = instruments.stream()
                .mapToDouble(one -> one.peak.snr() * one.peak.snr())
                .sum();
        return Prior.of(family, inverseNoise).around(bestFit, squaredSnr / 2).draw(count, random).stream()
                .map(drawn -> family.model.parameters(drawn.point()))
                .toList();
    }

    @Override
    public List<List<SiteSnrs>> nearPeaks(List<double[]> sources) {
        return ofSources(sources, 1, d -> REACH_LAGS);
    }

    @Override
    public List<List<SiteSnrs>> atAllDelays(List<double[]> sources) {
        return ofSources(sources, FINE_STEPS, d -> {
            double travel =
                    family.model.sources().maxDelay(instruments.get(0).instrument, instruments.get(d).instrument);
            return REACH_LAGS
                    + (int) Math.ceil((travel + Math.abs(data.get(d).time - data.get(0).time)) / family.bins.lag);
        });
    }

    /** The best fit's SNRs in each instrument, at fine steps for about so many lags on each side of its peak there, which is the middle one. */
    public List<SiteSnrs> ofBestFit(int reach) {
        int half = reach * FINE_STEPS;
        return series(List.of(bestFit), new double[] {1}, FINE_STEPS, d -> reach + 1).get(0).stream()
                .map(all -> {
                    int peak = Quantiles.argMax(half, half + 2 * FINE_STEPS + 1, all::energy);
                    float[] values = Arrays.copyOfRange(all.values(), 2 * (peak - half), 2 * (peak + half + 1));
                    return new SiteSnrs(all.start() + (peak - half) * all.step(), all.step(), values, all.loudness());
                })
                .toList();
    }

    private List<List<SiteSnrs>> ofSources(List<double[]> sources, int steps, IntUnaryOperator reach) {
        List<Optional<TemplatePoint>> placed = sources.stream().map(templates).toList();
        double[] scales = IntStream.range(0, sources.size())
                .filter(i -> placed.get(i).isPresent())
                .mapToDouble(i -> family.model
                        .sources()
                        .amplitudeScale(
                                family.bins.grid.hertz(),
                                family.templates
                                        .get(placed.get(i).orElseThrow().template())
                                        .amplitude(),
                                inverseNoise,
                                sources.get(i)))
                .toArray();
        Iterator<List<SiteSnrs>> measured = series(
                        placed.stream().flatMap(Optional::stream).toList(), scales, steps, reach)
                .iterator();
        return placed.stream()
                .map(point -> point.isPresent() ? measured.next() : List.<SiteSnrs>of())
                .toList();
    }

    /** The values between whole lags are those of the same template at a slightly longer delay. */
    private List<List<SiteSnrs>> series(
            List<TemplatePoint> points, double[] scales, int steps, IntUnaryOperator reach) {
        double step = family.bins.lag / steps;

        List<CommonTemplate> delayed = new ArrayList<>();
        for (TemplatePoint point : points) {
            double delay = delay(point);
            IntStream.range(0, steps).forEach(j -> delayed.add(new CommonTemplate(point, delay + j * step, 0)));
        }
        RatioFilters filters = new RatioFilters(family, bestFit, delayed);
        List<List<SiteSnrs>> all = Stream.<List<SiteSnrs>>generate(ArrayList::new)
                .limit(points.size())
                .toList();
        for (int d = 0; d < data.size(); d++) {
            SnrSeries coarse = data.get(d).series(filters, reach.applyAsInt(d));
            double start = data.get(d).time - time - coarse.reach() * family.bins.lag;
            for (int k = 0; k < points.size(); k++) {
                float[] values = new float[steps * coarse.values()[0].length];
                for (int i = 0; 2 * i < values.length; i++) {
                    System.arraycopy(coarse.values()[k * steps + i % steps], i / steps * 2, values, 2 * i, 2);
                }
                all.get(k)
                        .add(new SiteSnrs(
                                start, step, values, scales[k] * Math.sqrt(coarse.sigmaSquared()[k * steps])));
            }
        }
        return all;
    }

    private static double dot(double[] one, double[] other) {
        double sum = 0;
        for (int b = 0; b < one.length; b++) {
            sum += one[b] * other[b];
        }
        return sum;
    }
}

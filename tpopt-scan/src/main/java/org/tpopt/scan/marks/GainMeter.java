package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;

/**
 * Measures each channel's gain on loud signals. The search adds the channels up, so one that is reversed can cancel the
 * others and leave no trace. Here each has an amplitude of its own, a = &lt;x, t&gt; / &lt;t, t&gt; for data x and template t, at
 * the one time and template that give the largest sum of squared SNRs. For one thread.
 */
final class GainMeter {
    /** One signal is measured in each of so many parts of a span, which bounds the cost. */
    private static final int PARTS = 32;

    /** The least length of a part, so that two parts seldom measure one signal. */
    private static final int FEWEST_WINDOWS_IN_PART = 4;

    /** Those that are tried where nothing matched: the anchors of the largest cells. It bounds the cost. */
    private static final int MOST_TEMPLATES = 16;

    /** A pause of so many usual intervals has room for the signals that it takes to show a fault. */
    private static final double PAUSE_INTERVALS = 3.5;

    /** The most parts that one pause is cut into, which bounds the cost too. */
    private static final int PARTS_OF_PAUSE = 12;

    /** A channel is looked at if its window has more energy than noise would, by so many standard deviations. */
    private static final double LOUD_SIGMAS = 4;

    /** A channel shows a signal clearly from this SNR, at which its amplitude is known to a sixth. */
    private static final double CLEAR_SNR = 6;

    /** The template must also have this correlation with what stands above the noise, or the signal is another kind. */
    private static final double CLEAR_CORRELATION = 0.8;

    /** Its sign is clear if the other sign reaches under this share of its correlation, half a cycle away. */
    private static final double OTHER_SIGN_SHARE = 0.95;

    /** Of a sinusoid's phase step. Nearer to the Nyquist frequency, three samples say little of its height. */
    private static final double LEAST_COSINE = -0.9;

    /** With fewer channels, their median cannot tell which is the odd one. */
    private static final int FEWEST_FOR_MEDIAN = 3;

    private final MarkedModel model;
    private final ConditionedChannels data;
    private final MarkSearch search;
    private final ChannelCorrelator correlator;
    private final int length;

    /** Some channels' correlations with a template, at each lag, and the lag at which they are loudest together. */
    private record Correlated(ChannelTemplate template, Map<Integer, double[]> products, int lag, double squaredSnr) {}

    GainMeter(MarkedModel model, ConditionedChannels data, MarkSearch search) {
        this.model = model;
        this.data = data;
        this.search = search;
        length = data.layout().length();
        correlator = new ChannelCorrelator(RealFft.sizeFor(3.0 * length));
    }

    /** In order of time. Each part of the times is measured on its best match, or else where it is loudest. */
    List<ChannelGain> measure(Interval times, List<MarkMatch> matches) {
        List<Integer> usual = model.examples().size() <= MOST_TEMPLATES
                ? IntStream.range(0, model.examples().size()).boxed().toList()
                : model.cells().stream()
                        .sorted(Comparator.comparingInt(cell -> -cell.size()))
                        .limit(MOST_TEMPLATES)
                        .map(cell -> cell.templates()[0])
                        .toList();
        List<ChannelGain> gains = new ArrayList<>();
        for (Interval part : parts(times, matches)) {
            gains.addAll(matches.stream()
                    .filter(match -> part.contains(match.time()))
                    .max(Comparator.comparingDouble(MarkMatch::stat))
                    .map(match -> around(data.windowStart(match.time()), List.of(match.template())))
                    .filter(found -> !found.isEmpty())
                    .orElseGet(() -> around(loudest(part), usual).stream()
                            .filter(gain -> part.contains(gain.time()))
                            .toList()));
        }
        return gains;
    }

    /**
     * Even parts of some times. Where signals fill the recording, a pause may be a brief fault, so it is cut finer, and the
     * signal on each side of it has a part of its own.
     */
    private List<Interval> parts(Interval times, List<MarkMatch> matches) {
        double seconds = Math.max(times.length() / PARTS, FEWEST_WINDOWS_IN_PART * model.longestSeconds());
        double usual = model.usualInterval();
        double[] found = matches.stream().mapToDouble(MarkMatch::time).sorted().toArray();
        Stream<Interval> finer = IntStream.range(1, found.length)
                .mapToObj(i -> new Interval(found[i - 1], found[i]))
                .filter(pause -> model.filling() && pause.length() > PAUSE_INTERVALS * usual)
                .sorted(Comparator.comparingDouble(pause -> -pause.length()))
                .limit(PARTS)
                .flatMap(pause -> Stream.concat(
                        Stream.of(Intervals.widen(pause, usual / 2)),
                        Intervals.cut(
                                List.of(Intervals.widen(pause, -usual / 2)),
                                Math.max(usual, pause.length() / PARTS_OF_PAUSE))
                                .stream()));
        double[] cuts = Stream.concat(Intervals.cut(List.of(times), seconds).stream(), finer)
                .flatMapToDouble(part -> DoubleStream.of(part.start(), part.end()))
                .filter(cut -> cut >= times.start() && cut <= times.end())
                .sorted()
                .distinct()
                .toArray();
        return IntStream.range(1, cuts.length)
                .mapToObj(i -> new Interval(cuts[i - 1], cuts[i]))
                .toList();
    }

    /** The start of the window that has the most energy over its noise, to half a window. */
    private int loudest(Interval part) {
        int step = Math.max(1, length / 2);
        int best = data.windowStart(part.start());
        double most = 0;
        double before = 0;
        for (int at = best; at < data.windowStart(part.end()) + step; at += step) {
            double half = 0;
            for (Optional<ChannelData> channel : data.channels()) {
                half += channel.isPresent() && channel.get().sees(at, step)
                        ? channel.get().energy(at, step) / channel.get().measuredNoise(at)
                        : 0;
            }
            if (before + half > most) {
                most = before + half;
                best = at - step;
            }
            before = half;
        }
        return best;
    }

    /** The gains of the channels that clearly show one of some templates, within a window's length of a sample. */
    private List<ChannelGain> around(int sample, List<Integer> templates) {
        int first = sample - length;
        Map<Integer, ChannelCorrelator.Bins> loud = new TreeMap<>();
        for (int c = 0; c < data.channels().size(); c++) {
            if (data.channels()
                            .get(c)
                            .filter(one -> one.sees(first, 3 * length))
                            .isPresent()
                    && excess(c, sample)
                            > LOUD_SIGMAS
                                    * Math.sqrt(2 * degrees(c))
                                    * channel(c).measuredNoise(sample)) {
                loud.put(c, correlator.transform(channel(c).samples(), first));
            }
        }
        if (loud.isEmpty()) {
            return List.of();
        }
        Correlated best = templates.stream()
                .map(template -> correlate(search.template(template), loud, first))
                .max(Comparator.comparingDouble(Correlated::squaredSnr))
                .orElseThrow();
        Map<Integer, Double> amplitudes = new TreeMap<>();
        best.products.forEach((c, products) -> {
            if (isClear(c, products, best, first + best.lag)) {
                amplitudes.put(c, products[best.lag] / best.template.energies()[c]);
            }
        });
        return gains(data.markTime(first + best.lag), amplitudes);
    }

    private Correlated correlate(ChannelTemplate template, Map<Integer, ChannelCorrelator.Bins> loud, int first) {
        Map<Integer, double[]> products = new TreeMap<>();
        double[] sums = new double[2 * length];
        loud.forEach((c, bins) -> {
            if (template.energies()[c] > 0) {
                correlator.clear();
                correlator.add(bins, correlator.transform(template.samples()[c], 0));
                double[] series = correlator.inPhase();
                double variance = template.energies()[c] * channel(c).measuredNoise(first + length);
                Arrays.setAll(sums, lag -> sums[lag] + series[lag] * series[lag] / variance);
                products.put(c, series);
            }
        });
        int best = Quantiles.argMax(0, sums.length, lag -> sums[lag]);
        return new Correlated(template, products, best, sums[best]);
    }

    private boolean isClear(int c, double[] products, Correlated best, int start) {
        double product = products[best.lag];
        double explained = product * product / best.template.energies()[c];
        // A signal that comes half a cycle late looks reversed too, but then fits better with the other sign nearby.
        double sign = Math.signum(product);
        double rival = IntStream.range(
                        Math.max(0, best.lag - length / 4), Math.min(2 * length, best.lag + length / 4 + 1))
                .mapToDouble(lag -> crest(products, lag, -sign))
                .max()
                .orElseThrow();
        return explained >= CLEAR_SNR * CLEAR_SNR * channel(c).measuredNoise(start)
                && explained >= CLEAR_CORRELATION * CLEAR_CORRELATION * excess(c, start)
                && rival < OTHER_SIGN_SHARE * crest(products, best.lag, sign);
    }

    /**
     * A series times a sign, at a lag. If that is a peak, it is the height of the sinusoid through it and its neighbours,
     * since the samples of a narrow band can miss one crest by more than it differs from the next.
     */
    private static double crest(double[] series, int lag, double sign) {
        double value = sign * series[lag];
        double before = sign * series[Math.max(0, lag - 1)];
        double after = sign * series[lag + 1];
        double cosine = (before + after) / (2 * value);
        boolean peak = value > Math.max(0, Math.max(before, after)) && cosine > LEAST_COSINE;
        return peak ? Math.hypot(value, (after - before) / (2 * Math.sqrt(1 - cosine * cosine))) : value;
    }

    /** Where the family leaves a signal's size or sign free, the other channels say what to expect. */
    private List<ChannelGain> gains(double time, Map<Integer, Double> amplitudes) {
        double[] all =
                amplitudes.values().stream().mapToDouble(amplitude -> amplitude).toArray();
        if (all.length == 0) {
            return List.of();
        }
        // The channels vote on the sign, and the first breaks a tie.
        double sign = model.criteria().freedom() == PhaseFreedom.NONE
                ? 1
                : Math.signum(Arrays.stream(all).map(Math::signum).sum() + Math.signum(all[0]) / 2);
        boolean sized = model.criteria().isStereotyped() || all.length >= FEWEST_FOR_MEDIAN;
        List<ChannelGain> gains = new ArrayList<>();
        amplitudes.forEach((c, amplitude) -> {
            double size = model.criteria().isStereotyped()
                    ? 1
                    : Quantiles.of(Arrays.stream(all).map(Math::abs).toArray(), 0.5);
            gains.add(
                    new ChannelGain(time, c, sign * (sized ? amplitude / size : Math.signum(amplitude)), sized, false));
        });
        boolean sound = gains.stream().anyMatch(gain -> gain.fault().isEmpty());
        return gains.stream()
                .map(one -> new ChannelGain(time, one.channel(), one.gain(), sized, sound))
                .toList();
    }

    /** The energy of the window that begins at a sample, less that of its noise. */
    private double excess(int c, int start) {
        return channel(c).energy(start, length) - degrees(c) * channel(c).measuredNoise(start);
    }

    private double degrees(int c) {
        return length * channel(c).filter().share();
    }

    private ChannelData channel(int c) {
        return data.channels().get(c).orElseThrow();
    }
}

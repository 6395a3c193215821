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
import org.tpopt.scan.dsp.Warps;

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

    /** Where signals come at random, it must also be so many of their long intervals, or chance would make many. */
    private static final double PAUSE_LONG_INTERVALS = 2.5;

    private static final double LONG_QUANTILE = 0.95;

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

    /** With fewer channels, their median cannot tell which is the odd one. */
    private static final int FEWEST_FOR_MEDIAN = 3;

    private final MarkedModel model;
    private final ConditionedChannels data;
    private final MarkSearch search;
    private final ChannelCorrelator correlator;
    private final int length;

    /** Some channels' correlations with a template, at each lag, and the lag at which they are loudest together. */
    private record Correlated(float[][] template, Map<Integer, double[]> products, int lag, double squaredSnr) {}

    GainMeter(MarkedModel model, ConditionedChannels data, MarkSearch search) {
        this.model = model;
        this.data = data;
        this.search = search;
        length = data.layout().length();
        correlator = new ChannelCorrelator(RealFft.sizeFor(3.0 * length));
    }

    /** In order of time. Each part of the times is measured on its best match, or else where it is loudest. */
    List<ChannelGain> measure(Interval times, List<FittedSignal> signals) {
        List<float[][]> usual = (model.templates().size() <= MOST_TEMPLATES
                        ? IntStream.range(0, model.templates().size()).boxed()
                        : model.cells().stream()
                                .sorted(Comparator.comparingInt(cell -> -cell.size()
                                        * model.templates()
                                                .get(cell.templates()[0])
                                                .marks()
                                                .length))
                                .limit(MOST_TEMPLATES)
                                .map(cell -> cell.templates()[0]))
                .map(index -> search.chooser.template(index).samples())
                .toList();
        double[] found =
                signals.stream().mapToDouble(signal -> signal.match.time()).toArray();
        List<ChannelGain> gains = new ArrayList<>();
        for (Interval part : parts(times, found)) {
            gains.addAll(
                    signals
                            .subList(Quantiles.firstFrom(found, part.start()), Quantiles.firstFrom(found, part.end()))
                            .stream()
                            .max(Comparator.comparingDouble(signal -> signal.match.stat()))
                            .map(signal -> search.found.alone(
                                    signal, () -> around(signal.start, List.<float[][]>of(shape(signal)))))
                            .filter(measured -> !measured.isEmpty())
                            .orElseGet(() -> around(loudest(part), usual).stream()
                                    .filter(gain -> part.contains(gain.time()))
                                    .toList()));
        }
        return gains;
    }

    /** In each channel, at the signal's coordinates. Its phase is left out, since that may be a reversed channel's. */
    private float[][] shape(FittedSignal signal) {
        float[][] shape = new float[data.channels().size()][length];
        signal.template
                .windows()
                .forEach(window ->
                        Warps.add(1, window.shape(signal.weights, 0), shape[window.channel()], window.from()));
        return shape;
    }

    /**
     * Even parts of some times. Where signals fill the recording, a pause may be a brief fault, so it is cut finer, and the
     * signal on each side of it has a part of its own.
     */
    private List<Interval> parts(Interval times, double[] found) {
        double seconds = Math.max(times.length() / PARTS, FEWEST_WINDOWS_IN_PART * model.longestSeconds());
        double usual = model.usualInterval();
        double longest = Math.max(
                PAUSE_INTERVALS * usual, PAUSE_LONG_INTERVALS * MarkedModel.interval(model.marks(), LONG_QUANTILE));
        Stream<Interval> finer = IntStream.range(1, found.length)
                .mapToObj(i -> new Interval(found[i - 1], found[i]))
                .filter(pause -> model.isCrowded() && pause.length() > longest)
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
    private List<ChannelGain> around(int sample, List<float[][]> templates) {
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
                                    * data.channel(c).measuredNoise(sample)) {
                loud.put(c, correlator.transform(data.channel(c).samples(), first));
            }
        }
        if (loud.isEmpty()) {
            return List.of();
        }
        Correlated best = templates.stream()
                .map(template -> correlate(template, loud, first))
                .max(Comparator.comparingDouble(Correlated::squaredSnr))
                .orElseThrow();
        Map<Integer, Double> amplitudes = new TreeMap<>();
        best.products.forEach((c, products) -> {
            if (isClear(c, products, best, first + best.lag)) {
                amplitudes.put(c, products[best.lag] / Warps.energy(best.template[c]));
            }
        });
        return gains(data.markTime(first + best.lag), amplitudes);
    }

    private Correlated correlate(float[][] template, Map<Integer, ChannelCorrelator.Bins> loud, int first) {
        Map<Integer, double[]> products = new TreeMap<>();
        double[] sums = new double[2 * length];
        loud.forEach((c, bins) -> {
            double energy = Warps.energy(template[c]);
            if (energy > 0) {
                correlator.clear();
                correlator.add(bins, correlator.transform(template[c], 0));
                double[] series = correlator.inPhase();
                double variance = energy * data.channel(c).measuredNoise(first + length);
                Arrays.setAll(sums, lag -> sums[lag] + series[lag] * series[lag] / variance);
                products.put(c, series);
            }
        });
        int best = Quantiles.argMax(0, sums.length, lag -> sums[lag]);
        return new Correlated(template, products, best, sums[best]);
    }

    private boolean isClear(int c, double[] products, Correlated best, int start) {
        double product = products[best.lag];
        double explained = product * product / Warps.energy(best.template[c]);
        // A signal that comes half a cycle late looks reversed too, but then fits better with the other sign nearby.
        double[] signed = Arrays.stream(products)
                .map(value -> value * Math.signum(product))
                .toArray();
        double[] opposite = Arrays.stream(signed).map(value -> -value).toArray();
        double rival = IntStream.range(
                        Math.max(0, best.lag - length / 4), Math.min(2 * length, best.lag + length / 4 + 1))
                .mapToDouble(lag -> Crests.height(opposite, lag))
                .max()
                .orElseThrow();
        return explained >= CLEAR_SNR * CLEAR_SNR * data.channel(c).measuredNoise(start)
                && explained >= CLEAR_CORRELATION * CLEAR_CORRELATION * excess(c, start)
                && rival < OTHER_SIGN_SHARE * Crests.height(signed, best.lag);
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
        return data.channel(c).energy(start, length)
                - degrees(c) * data.channel(c).measuredNoise(start);
    }

    private double degrees(int c) {
        return length * data.channel(c).filter().share();
    }
}

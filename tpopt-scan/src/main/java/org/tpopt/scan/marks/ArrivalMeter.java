package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.Warps;

/** Measures a signal's {@link Arrival}s, each where its window correlates best with the data. */
record ArrivalMeter(MarkedModel model, ConditionedChannels data) {
    /** A lag is sought as far as a station may have one, or for so many cycles at the top of the band if that is further. */
    private static final double LAG_CYCLES = 2;

    /** But it is no more than this share of the window. */
    private static final double MOST_LAG_SHARE = 0.25;

    /** The samples between three values, through which a parabola refines a lag. */
    private static final double FINE_STEP = 0.1;

    /** The samples of data beyond the lags that interpolation takes. */
    private static final int SPARE = 8;

    /** The data must hold the signal, and should hold none of its neighbours. */
    List<Arrival> of(FittedSignal signal) {
        MarkLayout layout = data.layout();
        List<Arrival> arrivals = new ArrayList<>();
        for (FittedSignal.PlacedWindow placed : signal.windows) {
            TemplateWindow window = placed.window();
            float[] shape = signal.shape(window);
            for (ChannelPick pick :
                    model.templates().get(signal.match.template()).picks(window.channel())) {
                int from = layout.samples(pick.delay()) - window.from();
                if (from >= 0 && from < window.length()) {
                    arrivals.add(measure(
                            signal,
                            placed,
                            pick,
                            Arrays.copyOfRange(shape, from, from + layout.window()),
                            placed.first() + from));
                }
            }
        }
        return arrivals;
    }

    /** Takes the template in a pick's window, and the sample near which that starts in the data. */
    private Arrival measure(
            FittedSignal signal, FittedSignal.PlacedWindow placed, ChannelPick pick, float[] template, int first) {
        MarkLayout layout = data.layout();
        int most = Math.max(
                1,
                layout.samples(Math.min(
                        Math.max(
                                model.criteria().mostLag(),
                                LAG_CYCLES / layout.band().high()),
                        MOST_LAG_SHARE * layout.seconds())));
        int origin = first - most - SPARE;
        float[] near = Warps.cut(placed.channel().samples(), origin, template.length + 2 * (most + SPARE));
        DoubleUnaryOperator correlation = place -> correlation(Warps.cut(near, place, template.length), template);
        double[] coarse = IntStream.rangeClosed(SPARE, SPARE + 2 * most)
                .mapToDouble(correlation::applyAsDouble)
                .toArray();
        int best = Quantiles.argMax(0, coarse.length, i -> Crests.height(coarse, i));
        double rough = SPARE + best + Crests.offset(coarse, best);
        double[] fine = DoubleStream.of(rough - FINE_STEP, rough, rough + FINE_STEP)
                .map(correlation)
                .toArray();
        double place = rough + FINE_STEP * Crests.offset(fine, 1);
        float[] found = Warps.cut(near, place, template.length);
        double alike = correlation(found, template);
        double time = data.markTime(origin + place - layout.samples(pick.delay()));
        return new Arrival(
                pick.channel(),
                pick.phase(),
                time + pick.delay(),
                time - signal.match.time(),
                alike,
                alike * Math.sqrt(Warps.energy(found) / Warps.energy(template)));
    }

    private static double correlation(float[] one, float[] other) {
        return Arithmetic.plain().dot(one, 0, other, 0, one.length)
                / Math.sqrt(Warps.energy(one) * Warps.energy(other) + Double.MIN_NORMAL);
    }
}

package org.tpopt.scan.marks;

import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/** Finds where in time a template's windows lie, to a fraction of a sample: all together, or a station's at a lag of their own. */
final class WindowPlacer {
    /** The log likelihood that a station pays for a lag of its own: about that of the best of some cycles by chance. */
    static final double LAG_COST = 4;

    /** The samples that the fit may move from the anchor's response: a cycle at the top of the band. */
    private static final int MOST_STEPS = 4;

    private final PhaseFreedom freedom;

    /** In samples. */
    private final int mostLagSamples;

    WindowPlacer(MarkedModel model) {
        freedom = model.criteria().freedom();
        mostLagSamples = (int) Math.ceil(model.criteria().mostLag() * model.sampleRate());
    }

    /** Whether a channel has data wherever a window may come to lie, within some samples of lag. */
    static boolean sees(ChannelData channel, TemplateWindow window, int start, int lags) {
        int reach = MOST_STEPS + 1 + lags;
        return channel.sees(start + window.from() - reach, window.length() + 2 * reach);
    }

    /** Moves a station's terms to their best lag, if that gains more than it costs. Returns whether it did. */
    boolean lag(List<WindowTerm> station, double phase) {
        int start = (int) Math.round(station.get(0).place);
        if (!station.stream().allMatch(term -> sees(term.channel, term.window, start, mostLagSamples))) {
            return false;
        }
        double[] heights = IntStream.rangeClosed(start - mostLagSamples, start + mostLagSamples)
                .mapToDouble(sample -> weighted(station, term -> term.dot(0, phase, sample)))
                .toArray();
        double energy = weighted(station, term -> term.window.energy());
        double before = Math.max(0, weighted(station, term -> term.products[0]));
        List<WindowTerm> moved = station.stream().map(WindowTerm::afresh).toList();
        int best = start - mostLagSamples + Quantiles.argMax(0, heights.length, i -> Crests.height(heights, i));
        locate(moved, best, phase);
        double after = Math.max(0, weighted(moved, term -> term.products[0]));
        double noise = (weighted(moved, term -> term.power) - after * after / energy)
                / moved.stream().mapToDouble(term -> term.degrees).sum();
        if ((after * after - before * before) / (2 * energy * Math.max(1, noise)) < LAG_COST) {
            return false;
        }
        locate(station, best, phase);
        return true;
    }

    /**
     * Moves some terms together to the nearest peak in time, and measures them there. Returns the phase.
     *
     * @param given the phase, or NaN for the best that the model allows
     */
    double locate(List<WindowTerm> terms, int start, double given) {
        double[] heights = new double[3];
        double[] inPhase = new double[3];
        double[] across = new double[3];
        for (WindowTerm term : terms) {
            for (int i = 0; i < 3; i++) {
                term.measure(i, start + i - 1);
            }
        }
        int sample = start;
        for (int step = 0; ; step++) {
            for (int i = 0; i < 3; i++) {
                inPhase[i] = 0;
                across[i] = 0;
                for (WindowTerm term : terms) {
                    inPhase[i] += term.inPhase[i] / term.noise;
                    across[i] += term.across[i] / term.noise;
                }
                heights[i] = Double.isNaN(given)
                        ? freedom.best(inPhase[i], across[i])
                        : Math.cos(given) * inPhase[i] + Math.sin(given) * across[i];
            }
            if (step == MOST_STEPS || Math.max(heights[0], heights[2]) <= heights[1]) {
                break;
            }
            int direction = heights[2] > heights[0] ? 1 : -1;
            sample += direction;
            for (WindowTerm term : terms) {
                term.shift(direction, sample);
            }
        }
        // The sign must not change among the three, or they would be no sinusoid.
        boolean signOnly = Double.isNaN(given) && freedom != PhaseFreedom.PHASE;
        double offset = Crests.offset(signOnly ? inPhase : heights, 1);
        double[] taps = Crests.taps(inPhase, across, offset);
        double phase = Double.isNaN(given) ? freedom.phase(between(taps, inPhase), between(taps, across)) : given;
        double cos = Math.cos(phase);
        double sin = Math.sin(phase);
        for (WindowTerm term : terms) {
            term.place = sample + offset;
            term.products[0] = cos * between(taps, term.inPhase) + sin * between(taps, term.across);
            for (int j = 1; j < term.products.length; j++) {
                term.products[j] = taps[0] * term.dot(j, phase, sample - 1)
                        + taps[1] * term.dot(j, phase, sample)
                        + taps[2] * term.dot(j, phase, sample + 1);
            }
            term.power = term.channel.energy(sample + term.window.from(), term.window.length());
        }
        return phase;
    }

    private static double between(double[] taps, double[] three) {
        return taps[0] * three[0] + taps[1] * three[1] + taps[2] * three[2];
    }

    private static double weighted(List<WindowTerm> terms, ToDoubleFunction<WindowTerm> value) {
        return terms.stream()
                .mapToDouble(term -> value.applyAsDouble(term) / term.noise)
                .sum();
    }
}

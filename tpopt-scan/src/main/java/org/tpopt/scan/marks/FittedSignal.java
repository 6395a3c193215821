package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import org.tpopt.scan.dsp.Warps;

/** A template as it fits the data at one time. It can be subtracted from them, and put back. For one thread. */
final class FittedSignal {
    /** Noise explains a residual up to so many standard deviations above its mean. */
    private static final double NOISE_SIGMAS = 3;

    /** A window that the data hold, and the place in them at which it starts. */
    record PlacedWindow(TemplateWindow window, ChannelData channel, double place) {
        int first() {
            return (int) Math.round(place);
        }
    }

    final ChannelTemplate template;
    final MarkMatch match;

    /** The sample at which the template begins, to the nearest. */
    final int start;

    final List<PlacedWindow> windows;

    /** The squared SNR of what is subtracted. */
    final double energy;

    /** The log likelihood that its {@code stat} has paid for the freedom of its coordinates. */
    final double freedomCost;

    /** The guesses among which it was chosen. One may prove better once its neighbours are subtracted. */
    List<TemplateChooser.Guess> rivals = List.of();

    /** Of the template's basis: 1 for the mean, and then the coordinates. */
    final double[] weights;

    /** The amplitude, as far as the model allows it. */
    private final double size;

    private final List<float[]> pieces = new ArrayList<>();

    FittedSignal(
            ChannelTemplate template,
            MarkMatch match,
            int start,
            List<PlacedWindow> windows,
            double[] weights,
            double size,
            double sigmaSquared,
            double freedomCost) {
        this.freedomCost = freedomCost;
        this.template = template;
        this.match = match;
        this.start = start;
        this.windows = windows;
        this.weights = weights;
        this.size = size;
        energy = size * size * sigmaSquared;
    }

    /** The template in a window, at the fitted coordinates and phase but at its own size. */
    float[] shape(TemplateWindow window) {
        return window.shape(weights, match.phase());
    }

    /** Adds it to the data, times a sign. */
    void add(int sign) {
        for (int w = 0; w < windows.size(); w++) {
            PlacedWindow placed = windows.get(w);
            if (w == pieces.size()) {
                float[] whole = placed.window.withTails(shape(placed.window));
                pieces.add(Warps.cut(whole, placed.first() - placed.place, whole.length));
            }
            Warps.add(
                    sign * size,
                    pieces.get(w),
                    placed.channel.samples(),
                    placed.first() - (pieces.get(w).length - placed.window.length()) / 2);
        }
    }

    /** Once it is subtracted: the squared SNR of what is left in its windows, beyond any chance of the noise. */
    double leftover() {
        return leftover(1);
    }

    /** The same, beyond the noise that is in its template too, which is no part of any signal. */
    double misfit() {
        return leftover(1 + size * size / template.examples());
    }

    private double leftover(double variance) {
        double power = 0;
        double degrees = 0;
        for (PlacedWindow placed : windows) {
            int length = placed.window.length();
            power += placed.channel.energy(placed.first(), length) / placed.channel.noise(placed.first() + length / 2);
            degrees += length * placed.channel.filter().share();
        }
        return Math.max(0, power - variance * (degrees + NOISE_SIGMAS * Math.sqrt(2 * degrees)));
    }

    /** Once it is subtracted: the correlation that it would have with the data if those had no noise. */
    double likeness() {
        return Math.sqrt(energy / (energy + leftover()));
    }

    double overlap(FittedSignal other) {
        return template.overlap(other.template, other.start - start);
    }
}

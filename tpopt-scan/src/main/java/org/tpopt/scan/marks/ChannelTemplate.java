package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Warps;

/**
 * A {@link MarkTemplate}, filtered as each channel's data are. A channel that has no data, or does not show the signal, has no
 * window, no samples and no energy.
 *
 * @param samples the mean in each channel, which is zero outside its windows
 * @param windows in order of channel. Those of picks that overlap are one.
 * @param envelopeNorm the root of the sum of the squares of their envelopes
 * @param examples how many it is the mean of
 */
record ChannelTemplate(
        float[][] samples, double[] energies, List<TemplateWindow> windows, double envelopeNorm, int examples) {
    /** The share of a window, on each side, over which an envelope is smoothed. */
    private static final double SMOOTHING_WINDOWS = 0.08;

    /** The samples of a template's tails, on each side, as a share of its window. */
    private static final double TAIL_WINDOWS = 1;

    /** If {@code tailed}, each window has the tails that filtering gives it. */
    static ChannelTemplate of(
            MarkTemplate template,
            MarkLayout layout,
            List<Optional<ChannelFilter>> filters,
            PhaseFreedom freedom,
            boolean tailed) {
        float[][] samples = new float[filters.size()][0];
        List<TemplateWindow> windows = new ArrayList<>();
        for (int c = 0; c < samples.length; c++) {
            int channel = c;
            if (filters.get(c).isEmpty() || template.mean()[c].length == 0) {
                continue;
            }
            List<float[]> basis = template.basis().stream()
                    .map(all -> filters.get(channel).orElseThrow().template(all[channel]))
                    .toList();
            samples[c] = new float[layout.length()];
            for (Interval run : Intervals.union(template.picks(c).stream()
                    .map(pick ->
                            new Interval(layout.samples(pick.delay()), layout.samples(pick.delay()) + layout.window()))
                    .toList())) {
                float[][] cut = basis.stream()
                        .map(one -> Arrays.copyOfRange(one, (int) run.start(), (int) run.end()))
                        .toArray(float[][]::new);
                windows.add(TemplateWindow.of(
                        c,
                        (int) run.start(),
                        cut,
                        tailed
                                ? tails(
                                        template.mean()[c],
                                        layout,
                                        filters.get(c).orElseThrow())
                                : new float[0],
                        (int) Math.ceil(SMOOTHING_WINDOWS * layout.window()),
                        freedom));
                Warps.add(1, cut[0], samples[c], (int) run.start());
            }
        }
        double squares = 0;
        for (TemplateWindow window : windows) {
            for (float power : window.envelope()) {
                squares += (double) power * power;
            }
        }
        return new ChannelTemplate(
                samples,
                Arrays.stream(samples).mapToDouble(Warps::energy).toArray(),
                windows,
                Math.sqrt(squares),
                template.marks().length);
    }

    private static float[] tails(float[] differences, MarkLayout layout, ChannelFilter filter) {
        int tail = Math.min(layout.segment() / 4, (int) (TAIL_WINDOWS * layout.window()));
        float[] tails = filter.template(Warps.cut(differences, -tail, differences.length + 2 * tail));
        Arrays.fill(tails, tail, tails.length - tail, 0);
        return tails;
    }

    /** How far another template has its energy in the same channels, from 0 to 1. */
    double sharing(ChannelTemplate other) {
        double both = 0;
        double own = Double.MIN_NORMAL;
        double others = Double.MIN_NORMAL;
        for (int c = 0; c < energies.length; c++) {
            both += Math.sqrt(energies[c] * other.energies[c]);
            own += energies[c];
            others += other.energies[c];
        }
        return both / Math.sqrt(own) / Math.sqrt(others);
    }

    /** How far one that starts some samples later has it at the same times too: the cosine between their envelopes. */
    double overlap(ChannelTemplate other, int later) {
        return product(other, later, TemplateWindow::envelope, TemplateWindow::envelope)
                / (envelopeNorm * other.envelopeNorm);
    }

    /** Their means' correlation then, at the best phase. */
    double match(ChannelTemplate other, int later) {
        return Math.hypot(
                        product(other, later, own -> own.basis()[0], theirs -> theirs.basis()[0]),
                        product(other, later, own -> own.basis()[0], theirs -> theirs.quadratures()[0]))
                / Math.sqrt(Arrays.stream(energies).sum()
                        * Arrays.stream(other.energies).sum());
    }

    private double product(
            ChannelTemplate other,
            int later,
            Function<TemplateWindow, float[]> ownSeries,
            Function<TemplateWindow, float[]> theirSeries) {
        double sum = 0;
        int first = 0;
        for (TemplateWindow own : windows) {
            while (first < other.windows.size() && other.windows.get(first).channel() < own.channel()) {
                first++;
            }
            for (int w = first; w < other.windows.size() && other.windows.get(w).channel() == own.channel(); w++) {
                TemplateWindow theirs = other.windows.get(w);
                float[] ones = ownSeries.apply(own);
                float[] others = theirSeries.apply(theirs);
                int shift = later + theirs.from() - own.from();
                for (int i = Math.max(0, shift), end = Math.min(ones.length, shift + others.length); i < end; i++) {
                    sum += (double) ones[i] * others[i - shift];
                }
            }
        }
        return sum;
    }
}

package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.Mark;
import org.tpopt.scan.dsp.Quantiles;

/**
 * One chart of a family that was marked: signals near a mean m, of the form a (m + J x), with an amplitude a and standard
 * normal coordinates x. A mark that is like no other is a chart by itself, with no direction.
 *
 * @param marks the time of the mark behind each of its examples, in order. Deformed copies repeat a mark's.
 * @param basis the mean, and then each direction, which is a column of J. For each channel, each has the differences of
 *     {@link MarkLayout#padded} successive samples, so no offset; or none, if the channel does not show the signal.
 * @param picks none, if every channel has the one window
 * @param variety how far its marks stray from it
 */
record MarkTemplate(String label, double[] marks, List<float[][]> basis, List<ChannelPick> picks, Variety variety) {
    /**
     * How far signals like a template stray from it.
     *
     * @param smallest the amplitude of a small one, as {@code largest} is of a large one
     * @param leastLikeness one whose correlation with it, noise apart, is under this does not get its label
     */
    record Variety(double smallest, double largest, double leastLikeness) {
        /** The standard deviations from the smallest to the largest, and what is added to one. */
        private static final double RANGE_DEVIATIONS = 3;

        private static final double SPARE_DEVIATION = 0.03;

        static final Variety NONE = new Variety(1, 1, 0);

        /** Minus twice the logarithm of a Gaussian prior with about that range, which later signals may pass a little. */
        double surprise(double amplitude) {
            double deviation = (largest - smallest) / RANGE_DEVIATIONS + SPARE_DEVIATION;
            return Math.pow((amplitude - (largest + smallest) / 2) / deviation, 2);
        }

        /** Of some amplitudes, all but a twentieth at each end. */
        static Variety of(double[] amplitudes) {
            return new Variety(
                    Math.min(1, Quantiles.of(amplitudes, 0.05)), Math.max(1, Quantiles.of(amplitudes, 0.95)), 0);
        }
    }

    MarkTemplate with(Variety other) {
        return new MarkTemplate(label, marks, basis, picks, other);
    }

    /** A mark by itself. */
    static MarkTemplate of(Mark mark, float[][] differences, List<ChannelPick> picks) {
        return new MarkTemplate(
                mark.label(), new double[] {mark.time()}, List.<float[][]>of(differences), picks, Variety.NONE);
    }

    /** Whether two are of one source: the same, or with the same label. */
    boolean isOneKind(MarkTemplate other) {
        return label.isEmpty() ? Arrays.equals(marks, other.marks) : label.equals(other.label);
    }

    float[][] mean() {
        return basis.get(0);
    }

    int directions() {
        return basis.size() - 1;
    }

    /** The times of its marks, each once. */
    double[] distinctMarks() {
        return Arrays.stream(marks).distinct().toArray();
    }

    /** A channel's picks, in order of time. Without picks, the mark stands for one. */
    List<ChannelPick> picks(int channel) {
        return picks.isEmpty()
                ? List.of(new ChannelPick(channel, "", 0))
                : picks.stream()
                        .filter(pick -> pick.channel() == channel)
                        .sorted(Comparator.comparingDouble(ChannelPick::delay))
                        .toList();
    }

    /** The same in some of its channels, which are numbered anew. */
    MarkTemplate in(List<Integer> channels) {
        return new MarkTemplate(
                label,
                marks,
                basis.stream()
                        .map(all -> channels.stream().map(c -> all[c]).toArray(float[][]::new))
                        .toList(),
                picks.stream()
                        .filter(pick -> channels.contains(pick.channel()) && mean()[pick.channel()].length > 0)
                        .map(pick -> new ChannelPick(channels.indexOf(pick.channel()), pick.phase(), pick.delay()))
                        .toList(),
                variety);
    }
}

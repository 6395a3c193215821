package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.Mark;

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

package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Compute;
import org.tpopt.api.Mark;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Warps;

/** The differences of every channel around the marks, read once, from which each marked signal is cut. Immutable. */
final class MarkedStretches {
    /** A place this near to a sample is taken to be on it: a date resolves no finer. */
    private static final double ON_SAMPLE = 1e-3;

    private final MarkLayout layout;
    private final List<Interval> times;

    /** For each channel and each of those times. */
    private final float[][][] differences;

    /** For each channel, the faults of its samples. */
    final Map<String, List<Caveat>> caveats = new LinkedHashMap<>();

    MarkedStretches(
            MarkedRecording recording, MarkLayout layout, Resampler resampler, Compute compute, Progress progress) {
        this.layout = layout;
        times = Intervals.union(recording.marks().stream()
                .map(mark -> new Interval(start(mark), start(mark) + layout.padded() / layout.rate()))
                .toList());
        List<String> names = recording.channels().names();
        names.forEach(name -> caveats.put(name, new ArrayList<>()));
        List<List<Caveat>> faults = List.copyOf(caveats.values());
        differences = new float[names.size()][][];
        try (Progress.Task task = progress.start("Reading around the marks", names.size())) {
            compute.forEach(names.size(), c -> {
                differences[c] = times.stream()
                        .map(stretch -> recording.read(
                                resampler,
                                names.get(c),
                                stretch.start(),
                                layout.samples(stretch.length()),
                                faults.get(c)))
                        .toArray(float[][]::new);
                task.advance(1);
            });
        }
    }

    private double start(Mark mark) {
        return mark.time() - layout.before() - layout.segment() / layout.rate() / 2;
    }

    /** As a template's mean has them. A channel has none if it has no window, or lacks a sample that one depends on. */
    float[][] cut(MarkedSignal signal) {
        int stretch = Intervals.find(times, signal.mark().time() - layout.before());
        double place = (start(signal.mark()) - times.get(stretch).start()) * layout.rate();
        double first = Math.abs(place - Math.rint(place)) < ON_SAMPLE ? Math.rint(place) : place;
        float[][] cut = new float[differences.length][0];
        for (int c = 0; c < cut.length; c++) {
            float[] all = Warps.cut(differences[c][stretch], first, layout.padded());
            float[] needed = new float[all.length];
            double[] picks = signal.times(c).toArray();
            for (double time : picks) {
                int from = Math.min(layout.samples(time - signal.mark().time()), layout.length() - layout.window());
                System.arraycopy(all, from, needed, from, layout.window() + layout.segment());
            }
            cut[c] = picks.length > 0 && Double.isFinite(Warps.energy(needed)) ? needed : cut[c];
        }
        return cut;
    }
}

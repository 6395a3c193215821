package org.tpopt.scan.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.io.Fingerprints;

/** Learns the times of every input, and joins the adjacent recordings of an instrument into unbroken stretches. */
final class Stretches {
    /** The instrument of a recording that names none. */
    private static final String UNNAMED = "data";

    /** Samples by which a recording may miss the end of the last and still continue it. */
    private static final double SLIP = 0.25;

    /** One recording of an input, and where it lies in time. */
    private record PlacedRecording(
            String instrument, String location, int index, String fingerprint, double start, double rate, long length) {
        double end() {
            return start + length / rate;
        }

        long samplesBefore(double time) {
            return Math.min(length, Math.round(Math.max(0, (time - start) * rate)));
        }
    }

    private Stretches() {}

    /**
     * Each stretch as one span, by instrument and then by time.
     *
     * @param problems gains a message for each input that cannot be opened
     * @throws InputException if none can
     */
    static List<Span> of(List<LabelledInput> sources, OpenInputs inputs, List<String> problems, Progress progress) {
        List<PlacedRecording> parts = new ArrayList<>();
        try (Progress.Task task = progress.start("Opening files", sources.size())) {
            for (LabelledInput source : sources) {
                try {
                    parts.addAll(inputs.with(source.location(), recordings -> parts(source, recordings, inputs)));
                } catch (IOException | UncheckedIOException | InputException e) {
                    problems.add(OpenInputs.problem(source.location(), e));
                }
                task.advance(1);
            }
        }
        if (parts.isEmpty()) {
            throw new InputException(problems.get(0));
        }
        parts.sort(Comparator.comparing(PlacedRecording::instrument)
                .thenComparingDouble(PlacedRecording::start)
                .thenComparing(Comparator.comparingDouble(PlacedRecording::end).reversed())
                .thenComparing(PlacedRecording::location));
        return join(parts, progress);
    }

    /**
     * A label picks that instrument's recordings from an input that has several, and otherwise renames the only one.
     */
    private static List<PlacedRecording> parts(LabelledInput source, List<Recording> recordings, OpenInputs inputs)
            throws IOException {
        String label = source.instrument();
        List<String> names = recordings.stream().map(inputs::name).distinct().toList();
        boolean picks = !label.isEmpty() && names.size() > 1;
        if (picks && !names.contains(label)) {
            throw new InputException(source.location() + " holds " + String.join(", ", names) + ", but not " + label
                    + ". Label it with one of those, or not at all.");
        }
        String fingerprint = Fingerprints.ofInput(source.location());
        List<PlacedRecording> parts = new ArrayList<>();
        for (int i = 0; i < recordings.size(); i++) {
            Recording one = recordings.get(i);
            if (one.length() > 0 && (!picks || inputs.name(one).equals(label))) {
                String own = inputs.name(one).isEmpty() ? UNNAMED : inputs.name(one);
                String name = label.isEmpty() ? own : label;
                parts.add(new PlacedRecording(
                        name, source.location(), i, fingerprint, one.start(), one.rate(), one.length()));
            }
        }
        if (parts.isEmpty()) {
            throw new InputException(source.location() + " is empty: it holds no samples. Write it again.");
        }
        return parts;
    }

    private static List<Span> join(List<PlacedRecording> parts, Progress progress) {
        List<Span> stretches = new ArrayList<>();
        int next = 0;
        double covered = Double.NEGATIVE_INFINITY;
        while (next < parts.size()) {
            PlacedRecording first = parts.get(next);
            if (next > 0 && !parts.get(next - 1).instrument().equals(first.instrument())) {
                covered = Double.NEGATIVE_INFINITY;
            }
            List<Span.Piece> pieces = new ArrayList<>();
            long end = 0;
            for (; next < parts.size() && continues(first, end, parts.get(next)); next++) {
                PlacedRecording part = parts.get(next);
                long origin = Math.round((part.start() - first.start()) * first.rate());
                long skipped = part.samplesBefore(covered);
                if (skipped > 0) {
                    overlap(parts.get(next - 1), part, progress);
                }
                if (skipped < part.length()) {
                    end = origin + part.length();
                    covered = part.end();
                    pieces.add(new Span.Piece(
                            part.location(), part.index(), part.fingerprint(), origin, origin + skipped, end));
                }
            }
            if (!pieces.isEmpty()) {
                stretches.add(new Span(
                        first.instrument(),
                        first.start(),
                        first.rate(),
                        pieces.get(0).from(),
                        end,
                        pieces));
            }
        }
        return stretches;
    }

    private static boolean continues(PlacedRecording first, long end, PlacedRecording part) {
        double origin = (part.start() - first.start()) * first.rate();
        return part.instrument().equals(first.instrument())
                && part.rate() == first.rate()
                && origin <= (double) end + SLIP
                && Math.abs(origin - Math.rint(origin)) <= SLIP;
    }

    /** One instrument's files may overlap. Those with no name or no clock, or channels of one file, are other data. */
    private static void overlap(PlacedRecording earlier, PlacedRecording later, Progress progress) {
        String both = earlier.location() + " and " + later.location();
        if (earlier.location().equals(later.location()) && earlier.index() != later.index()) {
            throw new InputException(later.location() + " holds several recordings of " + later.instrument()
                    + " at the same times. Choose one with `dataset=NAME` or `channel=NAME`.");
        }
        if (later.instrument().equals(UNNAMED) || later.start() == 0) {
            throw new InputException(both + " cover the same times. Scan them one by one, or label them as different"
                    + " detectors: A=FILE B=FILE.");
        }
        progress.note(both + " overlap; the time that they share is searched once.");
    }
}

package org.tpopt.scan.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.scan.condition.Layout;
import org.tpopt.scan.model.ScanModel;

/**
 * A scan, cut into spans. It depends only on the inputs and the model, so threads, executors and the jobs of an array
 * all do the same work.
 *
 * @param spans by detector, then by time
 * @param problems a message for each input that could not be opened
 */
public record Plan(List<Span> spans, List<String> problems) {
    /** The detector of a recording that names none. */
    public static final String UNNAMED = "data";

    /** Samples by which a recording may miss the end of the last and still continue it. */
    private static final double SLIP = 0.25;

    /** The observatories' file names end in the start and the duration. */
    private static final Pattern DATED_NAME = Pattern.compile("-(\\d{9,10})-(\\d{1,6})\\.[\\w.]+$");

    /** An input as the user named it; {@code detector} is empty unless the user labelled it. */
    public record Source(String detector, String location) {}

    private record Part(
            String detector, String location, int index, String fingerprint, double start, double rate, long length) {
        double end() {
            return start + length / rate;
        }

        long samplesBefore(double time) {
            return Math.min(length, Math.round(Math.max(0, (time - start) * rate)));
        }
    }

    /**
     * Opens each input to learn its times, and joins adjacent recordings.
     *
     * @throws InputException if no input can be opened, or none is long enough
     */
    public static Plan of(List<Source> sources, OpenInputs inputs, ScanModel model, Progress progress) {
        List<Part> parts = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        try (Progress.Task task = progress.start("Opening files", sources.size())) {
            for (Source source : sources) {
                try {
                    parts.addAll(inputs.with(source.location(), recordings -> parts(source, recordings)));
                } catch (IOException | UncheckedIOException | InputException e) {
                    problems.add(problem(source.location(), e));
                }
                task.advance(1);
            }
        }
        if (parts.isEmpty()) {
            throw new InputException(problems.get(0));
        }
        parts.sort(Comparator.comparing(Part::detector)
                .thenComparingDouble(Part::start)
                .thenComparing(Comparator.comparingDouble(Part::end).reversed())
                .thenComparing(Part::location));
        List<Span> stretches = join(parts, progress);
        if (stretches.stream().noneMatch(stretch -> isLongEnough(stretch, model))) {
            throw tooShort(stretches.get(0), model);
        }
        List<Span> spans = new ArrayList<>();
        stretches.forEach(stretch -> spans.addAll(cut(stretch, layout(stretch, model))));
        return new Plan(List.copyOf(spans), List.copyOf(problems));
    }

    public List<String> detectors() {
        return spans.stream().map(Span::detector).distinct().toList();
    }

    /** Share {@code index}, from 0, of {@code count} nearly equal shares of the spans; it may have none. */
    public Plan share(int index, int count) {
        long size = spans.size();
        return new Plan(spans.subList((int) (size * index / count), (int) (size * (index + 1) / count)), problems);
    }

    /** The seconds of unbroken data that the first span needs. */
    public double shortest(ScanModel model) {
        return shortest(spans.get(0), model);
    }

    static Layout layout(Span span, ScanModel model) {
        return Layout.of(model, span.rate(), span.pieces().get(0).location());
    }

    static String problem(String location, Exception failure) {
        String message = failure instanceof InputException
                ? String.valueOf(failure.getMessage())
                : location + " cannot be read (" + failure.getMessage() + "). Check that it is whole.";
        Matcher dated = DATED_NAME.matcher(location);
        return dated.find()
                ? message + " By its name it holds " + dated.group(2) + " s from " + dated.group(1) + "."
                : message;
    }

    /** A label picks that detector's recordings from an input that has several, and otherwise renames the only one. */
    private static List<Part> parts(Source source, List<Recording> recordings) throws IOException {
        String label = source.detector();
        List<String> names =
                recordings.stream().map(Recording::detector).distinct().toList();
        boolean picks = !label.isEmpty() && names.size() > 1;
        if (picks && !names.contains(label)) {
            throw new InputException(source.location() + " holds " + String.join(", ", names) + ", but not " + label
                    + ". Label it with one of those, or not at all.");
        }
        String fingerprint = Fingerprints.ofInput(source.location());
        List<Part> parts = new ArrayList<>();
        for (int i = 0; i < recordings.size(); i++) {
            Recording one = recordings.get(i);
            if (one.length() > 0 && (!picks || one.detector().equals(label))) {
                String own = one.detector().isEmpty() ? UNNAMED : one.detector();
                String name = label.isEmpty() ? own : label;
                parts.add(new Part(name, source.location(), i, fingerprint, one.start(), one.rate(), one.length()));
            }
        }
        if (parts.isEmpty()) {
            throw new InputException(source.location() + " is empty: it holds no samples. Write it again.");
        }
        return parts;
    }

    /** Each stretch of adjacent recordings, as one span. */
    private static List<Span> join(List<Part> parts, Progress progress) {
        List<Span> stretches = new ArrayList<>();
        int next = 0;
        double covered = Double.NEGATIVE_INFINITY;
        while (next < parts.size()) {
            Part first = parts.get(next);
            if (next > 0 && !parts.get(next - 1).detector().equals(first.detector())) {
                covered = Double.NEGATIVE_INFINITY;
            }
            List<Span.Piece> pieces = new ArrayList<>();
            long end = 0;
            for (; next < parts.size() && continues(first, end, parts.get(next)); next++) {
                Part part = parts.get(next);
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
                        first.detector(),
                        first.start(),
                        first.rate(),
                        pieces.get(0).from(),
                        end,
                        pieces));
            }
        }
        return stretches;
    }

    private static boolean continues(Part first, long end, Part part) {
        double origin = (part.start() - first.start()) * first.rate();
        return part.detector().equals(first.detector())
                && part.rate() == first.rate()
                && origin <= (double) end + SLIP
                && Math.abs(origin - Math.rint(origin)) <= SLIP;
    }

    /** One detector's files may overlap. Those with no name or no clock, or channels of one file, are other data. */
    private static void overlap(Part earlier, Part later, Progress progress) {
        String both = earlier.location() + " and " + later.location();
        if (earlier.location().equals(later.location()) && earlier.index() != later.index()) {
            throw new InputException(later.location() + " holds several recordings of " + later.detector()
                    + " at the same times. Choose one with --set dataset=NAME or --set channel=NAME.");
        }
        if (later.detector().equals(UNNAMED) || later.start() == 0) {
            throw new InputException(both + " cover the same times. Scan them one by one, or label them as different"
                    + " detectors: A=FILE B=FILE.");
        }
        progress.note(both + " overlap; the time that they share is searched once.");
    }

    /** Spans of equal length, so that the last is not too short to estimate a spectrum from. */
    private static List<Span> cut(Span stretch, Layout layout) {
        long length = stretch.to() - stretch.from();
        long longest = (long) layout.span() << layout.halvings();
        long count = (length + longest - 1) / longest;
        // A little more than the margin, for the reach of the halving filters.
        long margin = (layout.margin() + 64L) << layout.halvings();
        List<Span> spans = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            long from = stretch.from() + length * i / count;
            long to = stretch.from() + length * (i + 1) / count;
            List<Span.Piece> touched = stretch.pieces().stream()
                    .filter(piece -> piece.to() > from - margin && piece.from() < to + margin)
                    .toList();
            spans.add(new Span(stretch.detector(), stretch.start(), stretch.rate(), from, to, touched));
        }
        return spans;
    }

    private static boolean isLongEnough(Span stretch, ScanModel model) {
        Layout layout = layout(stretch, model);
        return ((stretch.to() - stretch.from()) >> layout.halvings()) >= layout.shortest();
    }

    private static double shortest(Span span, ScanModel model) {
        Layout layout = layout(span, model);
        return layout.shortest() / layout.rate();
    }

    private static InputException tooShort(Span stretch, ScanModel model) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s lasts %.4g s, which is too short to whiten: this model needs %.4g s. Give a longer recording.",
                stretch.pieces().get(0).location(),
                stretch.times().length(),
                shortest(stretch, model)));
    }
}

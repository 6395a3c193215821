package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;

/**
 * A scan, cut into spans. It depends only on the inputs and the model, so threads, executors and the jobs of an array
 * all do the same work.
 *
 * @param spans by instrument, then by time
 * @param problems a message for each input that could not be opened
 */
public record SpanPlan(List<Span> spans, List<String> problems) {
    /**
     * Opens each input to learn its times, and cuts each unbroken stretch.
     *
     * @throws InputException if no input can be opened, or none is long enough
     */
    public static SpanPlan of(
            List<LabelledInput> sources,
            TimeSelection selection,
            OpenInputs inputs,
            SignalTraits model,
            Progress progress) {
        List<String> problems = new ArrayList<>();
        List<Span> stretches =
                selection.cut(Stretches.of(sources, inputs, problems, progress), briefSeconds(model), progress);
        if (stretches.stream().noneMatch(stretch -> isLongEnough(stretch, stretch.layout(model)))) {
            Span first = stretches.get(0);
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s lasts %.4g s, which is too short to whiten: this model needs %.4g s. Give a longer recording.",
                    (selection.equals(TimeSelection.ALL) ? "" : "Within `segments` and without `veto`, ")
                            + first.location(),
                    first.times().length(),
                    first.layout(model).shortestSeconds()));
        }
        List<Span> spans = new ArrayList<>();
        Map<String, List<Interval>> vetoes = new HashMap<>();
        for (Span stretch : stretches) {
            List<Interval> brief = vetoes.computeIfAbsent(
                    stretch.instrument(), name -> selection.vetoesUnder(name, briefSeconds(model)));
            cut(stretch, stretch.layout(model)).forEach(span -> spans.add(span.vetoedBy(brief, model)));
        }
        return new SpanPlan(List.copyOf(spans), List.copyOf(problems));
    }

    /** The span of an instrument that holds a time at which it was searched. */
    public Span at(String instrument, double time) {
        return spans.stream()
                .filter(span ->
                        span.instrument().equals(instrument) && span.times().contains(time))
                .findFirst()
                .orElseThrow();
    }

    /** A veto that is briefer than this is gated, since a gap costs about as long at its two edges. */
    private static double briefSeconds(SignalTraits model) {
        return 8 * model.signalWindow();
    }

    public List<String> instruments() {
        return spans.stream().map(Span::instrument).distinct().toList();
    }

    /** Spans of equal length, so that the last is not too short to estimate a spectrum from. */
    private static List<Span> cut(Span stretch, SpanLayout layout) {
        long length = stretch.to() - stretch.from();
        long longest = (long) layout.span() << layout.halvings();
        long count = (length + longest - 1) / longest;
        // A little more than the margin, for the reach of the halving filters.
        long margin = (layout.margin() + 64L) << layout.halvings();
        List<Span> spans = new ArrayList<>();
        List<Span.Piece> pieces = stretch.pieces();
        // Spans and pieces are both in order of time, so those that a span touches are a window that only moves on.
        int first = 0;
        int end = 0;
        for (long i = 0; i < count; i++) {
            long from = stretch.from() + length * i / count;
            long to = stretch.from() + length * (i + 1) / count;
            while (pieces.get(first).to() <= from - margin) {
                first++;
            }
            while (end < pieces.size() && pieces.get(end).from() < to + margin) {
                end++;
            }
            addEvenParts(
                    new Span(stretch.instrument(), stretch.clock(), from, to, pieces.subList(first, end)),
                    layout,
                    spans);
        }
        return spans;
    }

    /**
     * A span is searched on one clock, which must follow the stamps to a sample: that of its middle, or else the line
     * through its ends. If neither does, it is halved, while that leaves enough for a good spectrum.
     */
    private static void addEvenParts(Span span, SpanLayout layout, List<Span> spans) {
        long length = span.to() - span.from();
        long middle = span.from() + length / 2;
        double rate = length / span.times().length();
        SampleClock chord = new SampleClock(span.times().start() - span.from() / rate, rate);
        Optional<SampleClock> even = Stream.of(span.clockAt(middle), chord)
                .filter(clock -> followsStamps(clock, span))
                .findFirst();
        if (even.isPresent() || (length >> layout.halvings()) < layout.span() / 4) {
            spans.add(new Span(span.instrument(), even.orElse(chord), span.from(), span.to(), span.pieces()));
        } else {
            addEvenParts(new Span(span.instrument(), chord, span.from(), middle, span.pieces()), layout, spans);
            addEvenParts(new Span(span.instrument(), chord, middle, span.to(), span.pieces()), layout, spans);
        }
    }

    private static boolean followsStamps(SampleClock clock, Span span) {
        return span.pieces().stream()
                .flatMapToLong(piece -> LongStream.of(piece.from(), piece.to() - 1))
                .map(sample -> Math.max(span.from(), Math.min(span.to() - 1, sample)))
                .allMatch(sample -> clock.error(sample, span.time(sample)) < 1);
    }

    private static boolean isLongEnough(Span stretch, SpanLayout layout) {
        return ((stretch.to() - stretch.from()) >> layout.halvings()) >= layout.shortest();
    }
}

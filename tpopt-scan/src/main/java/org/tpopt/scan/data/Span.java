package org.tpopt.scan.data;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Bisection;
import org.tpopt.scan.dsp.Intervals;

/**
 * One independent piece of a scan: part of a stretch of adjacent recordings. It is read with a margin at each end, so
 * neighbouring spans overlap and no signal is cut.
 *
 * @param clock one that suits all its samples to about a sample, if a {@link SpanPlan} cut it; else its first piece's
 * @param from the first sample that the span answers for, in the stretch; {@code to} is one past the last
 * @param pieces the recordings that it and its margins touch, in order. Samples between two of them were lost.
 * @param vetoed the brief vetoes in it and its margins, which are gated
 */
public record Span(
        String instrument, SampleClock clock, long from, long to, List<Piece> pieces, List<Interval> vetoed) {
    public Span(String instrument, SampleClock clock, long from, long to, List<Piece> pieces) {
        this(instrument, clock, from, to, pieces, List.of());
    }

    /**
     * Samples {@code from} up to {@code to} of the stretch are in the {@code index}-th recording of an input, whose own
     * sample 0 is sample {@code origin} of the stretch. The fingerprint changes whenever the input does.
     *
     * @param clock gives those samples their times, to within half a sample of the recording's own stamp
     */
    public record Piece(
            String location, int index, String fingerprint, long origin, long from, long to, SampleClock clock) {}

    /** The sizes at which a model searches it. */
    public SpanLayout layout(SignalTraits model) {
        return SpanLayout.of(model, rate(), location());
    }

    public double rate() {
        return clock.rate();
    }

    /** Its first input, for messages. */
    public String location() {
        return pieces.get(0).location();
    }

    public Interval times() {
        return new Interval(time(from), time(to));
    }

    /** Its times with its margins, and a second for the reach of the filters. */
    public Interval timesRead(SignalTraits model) {
        SpanLayout layout = layout(model);
        return Intervals.widen(times(), 1 + layout.margin() / layout.rate());
    }

    /** The same span, with those of some vetoes that it reads. */
    Span vetoedBy(List<Interval> vetoes, SignalTraits model) {
        Interval read = timesRead(model);
        return new Span(
                instrument,
                clock,
                from,
                to,
                pieces,
                Intervals.intersection(Intervals.overlapping(vetoes, read), List.of(read)));
    }

    /** The time of a sample of the stretch, by the clock of the piece that it is in. */
    public double time(long sample) {
        return clockAt(sample).time(sample);
    }

    SampleClock clockAt(long sample) {
        return lastPiece(piece -> piece.from <= sample).clock;
    }

    private double sample(double time) {
        return lastPiece(piece -> piece.clock.time(piece.from) <= time).clock.sample(time);
    }

    /** The last one that has begun, or else the first. */
    private Piece lastPiece(Predicate<Piece> hasBegun) {
        return pieces.get(Math.max(0, Bisection.first(pieces.size(), i -> !hasBegun.test(pieces.get(i))) - 1));
    }

    /** The part of it in some times, with only the pieces that it touches; empty if there is none. */
    public Optional<Span> within(Interval times) {
        long first = Math.max(from, (long) Math.floor(sample(times.start())));
        long end = Math.min(to, (long) Math.ceil(sample(times.end())));
        List<Piece> touched = pieces.stream()
                .filter(piece -> piece.from < end && piece.to > first)
                .toList();
        return touched.isEmpty() || end <= first
                ? Optional.empty()
                : Optional.of(new Span(instrument, touched.get(0).clock, first, end, touched));
    }

    /** The part of a stretch in some times, as a stretch that has no samples outside them. */
    Optional<Span> only(Interval times) {
        return within(times)
                .map(part -> new Span(
                        instrument,
                        part.clock,
                        part.from,
                        part.to,
                        part.pieces.stream()
                                .map(p -> new Piece(
                                        p.location,
                                        p.index,
                                        p.fingerprint,
                                        p.origin,
                                        Math.max(p.from, part.from),
                                        Math.min(p.to, part.to),
                                        p.clock))
                                .toList()))
                .map(Span::trimmed);
    }

    /** Without the lost samples at its ends. */
    private Span trimmed() {
        return new Span(instrument, clock, pieces.get(0).from, pieces.get(pieces.size() - 1).to, pieces);
    }

    /** The same span under another name. */
    public Span renamed(String name) {
        return new Span(name, clock, from, to, pieces, vetoed);
    }

    /** The same span with its inputs under other names. */
    public Span relocated(UnaryOperator<String> rename) {
        List<Piece> moved = pieces.stream()
                .map(p -> new Piece(rename.apply(p.location), p.index, p.fingerprint, p.origin, p.from, p.to, p.clock))
                .toList();
        return new Span(instrument, clock, from, to, moved, vetoed);
    }
}

package org.tpopt.scan.read;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.tpopt.scan.Interval;
import org.tpopt.scan.model.TemplateSet;

/**
 * One independent piece of a scan: part of a stretch of adjacent recordings. It is read with a margin at each end, so
 * neighbouring spans overlap and no signal is cut.
 *
 * @param start the time of the stretch's sample 0
 * @param rate the stretch's samples a second
 * @param from the first sample that the span answers for, in the stretch; {@code to} is one past the last
 * @param pieces the recordings that it and its margins touch
 */
public record Span(String instrument, double start, double rate, long from, long to, List<Piece> pieces) {
    /**
     * Samples {@code from} up to {@code to} of the stretch are in the {@code index}-th recording of an input, whose own
     * sample 0 is sample {@code origin} of the stretch. The fingerprint changes whenever the input does.
     */
    public record Piece(String location, int index, String fingerprint, long origin, long from, long to) {}

    /** The sizes at which a model searches it. */
    public SpanLayout layout(TemplateSet model) {
        return SpanLayout.of(model, rate, location());
    }

    /** Its first input, for messages. */
    public String location() {
        return pieces.get(0).location();
    }

    public Interval times() {
        return new Interval(start + from / rate, start + to / rate);
    }

    /** The part of it in some times, with only the pieces that it touches; empty if there is none. */
    Optional<Span> within(Interval times) {
        long first = Math.max(from, (long) Math.floor((times.start() - start) * rate));
        long end = Math.min(to, (long) Math.ceil((times.end() - start) * rate));
        List<Piece> touched = pieces.stream()
                .filter(piece -> piece.from < end && piece.to > first)
                .toList();
        return touched.isEmpty() || end <= first
                ? Optional.empty()
                : Optional.of(new Span(instrument, start, rate, first, end, touched));
    }

    /** The same span under another name. */
    Span renamed(String name) {
        return new Span(name, start, rate, from, to, pieces);
    }

    /** The same span with its inputs under other names. */
    public Span relocated(UnaryOperator<String> rename) {
        List<Piece> moved = pieces.stream()
                .map(p -> new Piece(rename.apply(p.location), p.index, p.fingerprint, p.origin, p.from, p.to))
                .toList();
        return new Span(instrument, start, rate, from, to, moved);
    }
}

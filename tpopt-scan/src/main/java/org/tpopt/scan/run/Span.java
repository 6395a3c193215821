package org.tpopt.scan.run;

import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.condition.Interval;

/**
 * One independent piece of a scan: part of a stretch of adjacent recordings. It is read with a margin at each end, so
 * neighbouring spans overlap and no signal is cut.
 *
 * @param start the time of the stretch's sample 0
 * @param rate the stretch's samples a second
 * @param from the first sample that the span answers for, in the stretch; {@code to} is one past the last
 * @param pieces the recordings that it and its margins touch
 */
public record Span(String detector, double start, double rate, long from, long to, List<Piece> pieces) {
    /**
     * Samples {@code from} up to {@code to} of the stretch are in the {@code index}-th recording of an input, whose own
     * sample 0 is sample {@code origin} of the stretch. The fingerprint changes whenever the input does.
     */
    public record Piece(String location, int index, String fingerprint, long origin, long from, long to) {}

    public Interval times() {
        return new Interval(start + from / rate, start + to / rate);
    }

    /** The same span with its inputs under other names. */
    public Span relocated(UnaryOperator<String> rename) {
        List<Piece> moved = pieces.stream()
                .map(p -> new Piece(rename.apply(p.location), p.index, p.fingerprint, p.origin, p.from, p.to))
                .toList();
        return new Span(detector, start, rate, from, to, moved);
    }

    public ModelData encode() {
        double[] places = pieces.stream()
                .flatMapToLong(p -> LongStream.of(p.index, p.origin, p.from, p.to))
                .asDoubleStream()
                .toArray();
        ModelData data = ModelData.ofKind("span")
                .put("detector", detector)
                .put("clock", new double[] {start, rate, (double) from, (double) to})
                .put("places", places);
        Entries.putTexts(data, "locations", pieces.stream().map(Piece::location).toList());
        Entries.putTexts(
                data, "fingerprints", pieces.stream().map(Piece::fingerprint).toList());
        return data;
    }

    public static Span decode(ModelData data) {
        double[] clock = data.doubles("clock");
        double[] places = data.doubles("places");
        List<String> locations = Entries.texts(data, "locations");
        List<String> fingerprints = Entries.texts(data, "fingerprints");
        List<Piece> pieces = IntStream.range(0, locations.size())
                .mapToObj(i -> new Piece(
                        locations.get(i),
                        (int) places[4 * i],
                        fingerprints.get(i),
                        (long) places[4 * i + 1],
                        (long) places[4 * i + 2],
                        (long) places[4 * i + 3]))
                .toList();
        return new Span(data.text("detector"), clock[0], clock[1], (long) clock[2], (long) clock[3], pieces);
    }
}

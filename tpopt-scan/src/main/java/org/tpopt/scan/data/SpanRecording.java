package org.tpopt.scan.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;

/** A span's stretch as one recording. What cannot be read is missing data, and is noted. For one thread. */
public final class SpanRecording implements Recording {
    private final Span span;
    private final OpenInputs inputs;
    private final Map<String, String> problems = new LinkedHashMap<>();

    public SpanRecording(Span span, OpenInputs inputs) {
        this.span = span;
        this.inputs = inputs;
    }

    /** A message for each input that failed. */
    public List<String> problems() {
        return List.copyOf(problems.values());
    }

    @Override
    public String detector() {
        return span.instrument();
    }

    @Override
    public double start() {
        return span.clock().start();
    }

    @Override
    public double rate() {
        return span.rate();
    }

    @Override
    public long length() {
        return span.pieces().get(span.pieces().size() - 1).to();
    }

    @Override
    public void read(long first, int count, double[] into, int offset) {
        Arrays.fill(into, offset, offset + count, Double.NaN);
        for (Span.Piece piece : span.pieces()) {
            long from = Math.max(first, piece.from());
            long to = Math.min(first + count, piece.to());
            if (to > from) {
                read(piece, from, (int) (to - from), into, offset + (int) (from - first));
            }
        }
    }

    @Override
    public void close() {}

    private void read(Span.Piece piece, long from, int count, double[] into, int offset) {
        try {
            inputs.read(piece.location(), piece.index(), from - piece.origin(), count, into, offset);
        } catch (IOException | UncheckedIOException | InputException e) {
            Arrays.fill(into, offset, offset + count, Double.NaN);
            problems.putIfAbsent(piece.location(), OpenInputs.problem(piece.location(), e));
        }
    }
}

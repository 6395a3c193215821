package org.tpopt.scan.condition;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanLayout;

/**
 * A span's data, ready to be searched: whitened, gated, and with the drift of the noise taken out.
 *
 * @param clean where a signal's peak may be sought
 * @param gated where glitches were cut out
 */
public record Conditioned(Whitened data, List<Interval> clean, List<Interval> gated) {
    /** A given spectrum that misses the data's power by this factor is in other units. */
    private static final double WRONG_UNITS = 1e8;

    /**
     * Whitens a span with its margins.
     *
     * @param given the spectrum to use in place of an estimate
     * @return empty if too little of the span is usable
     */
    public static Optional<Whitened> whiten(
            Span span, Recording recording, TemplateSet model, Optional<Spectrum> given) {
        SpanLayout layout = span.layout(model);
        long first = (span.from() >> layout.halvings()) - layout.margin();
        int count = (int) ((span.to() >> layout.halvings()) + layout.margin() - first);
        try {
            Optional<Whitened> data = Whitened.read(recording, layout, first, count, given);
            if (data.isPresent() && given.isPresent()) {
                checkUnits(span, data.get().loudness());
            }
            return data;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * Takes glitches and drift out of whitened data, in place.
     *
     * @param gate standard deviations beyond which a sample is a glitch; 0 for no gating
     * @param isSignal says, of the loudest sample of an excursion, whether it must stay
     */
    public static Conditioned of(Whitened data, TemplateSet model, double gate, IntPredicate isSignal) {
        List<Interval> gated = gate == 0 ? List.of() : Gates.apply(data, gate, isSignal);
        List<Interval> clean = Intervals.difference(data.usable(), gated);
        Drift.remove(data, clean, model);
        return new Conditioned(data, clean, gated);
    }

    private static void checkUnits(Span span, double loudness) {
        if (!(loudness > 1 / WRONG_UNITS && loudness < WRONG_UNITS)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has %.1e times the power that the given spectrum says. Give an amplitude spectrum with `asd`"
                            + " and a power spectrum with `psd`, in the recording's units.",
                    span.location(),
                    loudness));
        }
    }
}

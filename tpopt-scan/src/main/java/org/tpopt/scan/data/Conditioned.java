package org.tpopt.scan.data;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.api.Recording;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/**
 * A span's data, ready to be searched: whitened, gated, and with the bursts and the drift of the noise taken out.
 *
 * @param clean where a signal's peak may be sought
 * @param gated where glitches were cut out
 */
public record Conditioned(Whitened data, List<Interval> clean, List<Interval> gated) {
    /** A given PSD that misses the data's power by this factor is in other units. */
    private static final double WRONG_UNITS_FACTOR = 1e8;

    /** See {@link CheckedRecording}. A smaller spike is left to the gates, but this would ring far beyond them. */
    private static final double FILL_JUMP_FACTOR = 1e6;

    /**
     * Conditions a span with its margins.
     *
     * @param gate standard deviations beyond which a sample is a glitch; 0 for no gating
     * @param caveats gains what is odd about the data
     * @return empty if too little of the span is usable
     */
    public static Optional<Conditioned> of(
            Span span,
            Recording recording,
            Assumptions assumptions,
            double gate,
            SignalFinder signals,
            List<Caveat> caveats) {
        Optional<Whitened> whitened = whiten(span, recording, assumptions, caveats)
                .map(all -> Gates.without(all, span.vetoed()))
                .filter(left -> !left.usable().isEmpty());
        if (whitened.isEmpty()) {
            return Optional.empty();
        }
        Whitened data = whitened.get();
        if (assumptions.given().isPresent()) {
            checkUnits(span, data.loudness(data.usable()));
        } else if (isFarTooQuiet(data, assumptions.model())) {
            // Signals with no noise, against which every sidelobe would be a loud peak, and slow to search.
            NoiseChecks.ofLoudness(data, data.usable()).ifPresent(caveats::add);
            if (has(caveats, Caveat.Concern.TOO_LOUD)) {
                return Optional.empty();
            }
        }
        Gates.Loud loud = Gates.apply(data, gate, signals);
        List<Interval> gated = loud.gated();
        NoiseChecks.ofGates(data, gated).ifPresent(caveats::add);
        List<Interval> clean = Intervals.difference(data.usable(), gated);
        // Without noise, the signals would be taken for its drift.
        if (!has(caveats, Caveat.Concern.NO_NOISE)) {
            List<Interval> noise = Intervals.difference(clean, loud.signals());
            // Against a PSD that does not fit, steady noise looks like bursts.
            if (assumptions.model().areChirps() && !has(caveats, Caveat.Concern.WRONG_SPECTRUM)) {
                Optional<Caveat> bursts = new Bursts(data, assumptions.model()).remove(loud.signals(), signals);
                bursts.ifPresent(caveats::add);
                // What is left there is quieter than the noise, and would be taken for its drift.
                noise = Intervals.difference(noise, bursts.map(Caveat::times).orElse(List.of()));
            }
            double[] variances = Drift.remove(data, noise, assumptions.model());
            if (assumptions.given().isEmpty()) {
                NoiseChecks.ofLoudness(data, noise).ifPresent(caveats::add);
            }
            if (!has(caveats, Caveat.Concern.WRONG_SPECTRUM)) {
                NoiseChecks.ofVariance(data, variances, Drift.block(data)).ifPresent(caveats::add);
            }
        }
        return Optional.of(new Conditioned(data, clean, gated));
    }

    private static Optional<Whitened> whiten(
            Span span, Recording recording, Assumptions assumptions, List<Caveat> caveats) {
        SpanLayout layout = span.layout(assumptions.model());
        long first = (span.from() >> layout.halvings()) - layout.margin();
        int count = (int) ((span.to() >> layout.halvings()) + layout.margin() - first);
        CheckedRecording checked = new CheckedRecording(recording, FILL_JUMP_FACTOR);
        try {
            Optional<Whitened> whitened = Whitened.read(checked, layout, first, count, assumptions, caveats);
            caveats.addAll(checked.caveats());
            return whitened;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static boolean isFarTooQuiet(Whitened data, SignalTraits model) {
        return model.typicalNoise()
                .filter(typical -> Spectra.level(data.spectrum()) < Spectra.level(typical) / WRONG_UNITS_FACTOR)
                .isPresent();
    }

    private static boolean has(List<Caveat> caveats, Caveat.Concern concern) {
        return caveats.stream().anyMatch(caveat -> caveat.concern() == concern);
    }

    private static void checkUnits(Span span, double loudness) {
        if (!(loudness > 1 / WRONG_UNITS_FACTOR && loudness < WRONG_UNITS_FACTOR)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has %.1e times the power that the given spectrum says. Give an amplitude spectrum with `asd`"
                            + " and a power spectrum with `psd`, in the recording's units. If the data were whitened or rescaled, give neither.",
                    span.location(),
                    loudness));
        }
    }
}

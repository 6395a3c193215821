package org.tpopt.scan.run;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.condition.Drift;
import org.tpopt.scan.condition.Gates;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.condition.Layout;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.search.CellProducts;
import org.tpopt.scan.search.Clusters;
import org.tpopt.scan.search.Optimiser;
import org.tpopt.scan.search.Search;
import org.tpopt.scan.search.Trigger;

/** Scans spans. A span's result is a function of its data, the model and the settings alone. Safe for many threads. */
public final class SpanScanner {
    /** A trigger that the chi-squared has brought under this fraction of the threshold is dropped. */
    private static final double LEAST_STAT = 0.8;

    /** A given spectrum that misses the data's power by this factor is in other units. */
    private static final double WRONG_UNITS = 1e8;

    /** Whitened data around a trigger, with the waveform that was recovered; times are from the trigger's. */
    public record Closeup(double[] times, double[] data, double[] waveform) {}

    private final ScanModel model;
    private final ScanSettings settings;
    private final OpenInputs inputs;
    private final Lanes lanes;
    private final CellProducts products;

    public SpanScanner(ScanModel model, ScanSettings settings, OpenInputs inputs, Compute compute) {
        this.model = model;
        this.settings = settings;
        this.inputs = inputs;
        lanes = Arithmetic.of(compute).lanes();
        products = new CellProducts(model);
    }

    public SpanResult scan(Span span) {
        SpanRecording recording = new SpanRecording(span, inputs);
        Optional<Whitened> whitened = whiten(span, recording);
        if (whitened.isEmpty()) {
            return new SpanResult(List.of(), List.of(), List.of(), Optional.empty(), recording.problems());
        }
        Whitened data = whitened.get();
        List<Interval> gates = steady(data);
        List<Interval> clean = Interval.difference(data.usable(), gates);
        double window = settings.clusterWindow();
        List<Interval> sought =
                Interval.intersection(clean, List.of(span.times().widen(model.clusterWindow())));
        List<Trigger> found = new Search(products, lanes, data.whitener(), settings.exact())
                .run(data, sought, settings.threshold(), window);
        List<Interval> own = List.of(span.times());
        return new SpanResult(
                Clusters.loudest(found, Trigger::time, Trigger::stat, window).stream()
                        .filter(trigger -> trigger.stat() >= LEAST_STAT * settings.threshold())
                        .toList(),
                Interval.intersection(clean, own),
                Interval.intersection(gates, own),
                Optional.of(data.spectrum()),
                recording.problems());
    }

    /** Conditions the span again, to show one of its triggers. Empty if its data can no longer be read. */
    public Optional<Closeup> closeup(Span span, Trigger trigger) {
        return whiten(span, new SpanRecording(span, inputs)).map(data -> {
            steady(data);
            // The last of a long chirp is all that the eye can find.
            double reach = 0.4 * model.clusterWindow() * data.rate();
            int peak = (int) data.sample(trigger.time());
            int from = Math.max(0, peak - (int) reach - 16);
            int to = Math.min(data.samples().length, peak + (int) (reach / 3) + 16);
            Optimiser optimiser = new Optimiser(model, data);
            double[] times = new double[to - from];
            for (int i = 0; i < times.length; i++) {
                times[i] = data.time(from + i) - trigger.time();
            }
            return new Closeup(times, optimiser.inBand(trigger, from, to), optimiser.recovered(trigger, from, to));
        });
    }

    /** Takes glitches and drift out of the data, and returns the gates. */
    private List<Interval> steady(Whitened data) {
        List<Interval> gates = settings.gate() == 0
                ? List.of()
                : Gates.apply(data, settings.gate(), new Optimiser(model, data)::explains);
        Drift.remove(data, Interval.difference(data.usable(), gates), model);
        return gates;
    }

    private Optional<Whitened> whiten(Span span, SpanRecording recording) {
        Layout layout = Plan.layout(span, model);
        long first = (span.from() >> layout.halvings()) - layout.margin();
        int count = (int) ((span.to() >> layout.halvings()) + layout.margin() - first);
        Optional<Spectrum> given = settings.spectrum(span.detector());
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

    private static void checkUnits(Span span, double loudness) {
        if (!(loudness > 1 / WRONG_UNITS && loudness < WRONG_UNITS)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has %.1e times the power that the given spectrum says. Give an amplitude spectrum with --asd"
                            + " and a power spectrum with --psd, in the recording's units.",
                    span.pieces().get(0).location(),
                    loudness));
        }
    }
}

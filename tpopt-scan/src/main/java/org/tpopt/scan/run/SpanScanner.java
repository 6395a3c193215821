package org.tpopt.scan.run;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Conditioned;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.Closeup;
import org.tpopt.scan.optimise.PeakSearch;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.read.OpenInputs;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.read.SpanRecording;

/**
 * Takes one span through the stages, from its files to its SNR peaks. The result is a function of the data and the
 * {@link ScanSetup} alone. Safe for many threads.
 */
public final class SpanScanner {
    private final ScanSetup setup;
    private final TemplateSet model;
    private final SpanSettings settings;
    private final OpenInputs inputs;
    private final PeakSearch search;

    public SpanScanner(ScanSetup setup, Progress progress) {
        this.setup = setup;
        model = setup.model();
        settings = setup.settings();
        inputs = new OpenInputs(new Sources(setup.providers()), setup.options(), progress);
        // An engine starts no thread until it is given work, and this one only chooses the arithmetic.
        try (Engine engine = Engine.create(1, setup.simd() ? Engine.Mode.AUTO : Engine.Mode.SCALAR)) {
            search = PeakSearch.of(model, Arithmetic.of(engine).lanes(), settings.exact());
        }
    }

    public ScanSetup setup() {
        return setup;
    }

    /** The files that it has open, which its owner closes. */
    public OpenInputs inputs() {
        return inputs;
    }

    public SpanResult scan(Span span) {
        SpanRecording recording = new SpanRecording(span, inputs);
        Optional<Conditioned> conditioned = condition(span, recording);
        if (conditioned.isEmpty()) {
            return new SpanResult(List.of(), List.of(), List.of(), Optional.empty(), recording.problems());
        }
        Whitened data = conditioned.get().data();
        List<Interval> clean = conditioned.get().clean();
        List<Interval> sought =
                Intervals.intersection(clean, List.of(Intervals.widen(span.times(), model.clusterWindow())));
        List<SnrPeak> peaks = search.search(data, sought, settings.threshold(), settings.clusterWindow());
        List<Interval> own = List.of(span.times());
        return new SpanResult(
                peaks,
                Intervals.intersection(clean, own),
                Intervals.intersection(conditioned.get().gated(), own),
                Optional.of(data.spectrum()),
                recording.problems());
    }

    /** Conditions some triggers' spans again, to show them, and then closes the files. */
    public Map<RankedTrigger, Closeup> closeups(SpanPlan plan, List<RankedTrigger> triggers) {
        Map<RankedTrigger, Closeup> closeups = new LinkedHashMap<>();
        try (inputs) {
            for (RankedTrigger trigger : triggers) {
                plan.spans().stream()
                        .filter(span -> span.instrument().equals(trigger.instrument())
                                && span.times().contains(trigger.time()))
                        .findFirst()
                        .flatMap(span -> condition(span, new SpanRecording(span, inputs)))
                        .ifPresent(again -> closeups.put(trigger, Closeup.of(model, again.data(), trigger.peak())));
            }
        }
        return closeups;
    }

    private Optional<Conditioned> condition(Span span, Recording recording) {
        return Conditioned.whiten(span, recording, model, settings.spectrum(span.instrument()))
                .map(data -> Conditioned.of(data, model, settings.gate(), peak -> search.explains(data, peak)));
    }
}

package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.tpopt.api.Progress;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.condition.Conditioned;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.BinnedFamily;
import org.tpopt.scan.follow.Follower;
import org.tpopt.scan.follow.GlitchTests;
import org.tpopt.scan.follow.Observing;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.Closeup;
import org.tpopt.scan.optimise.Echoes;
import org.tpopt.scan.optimise.PeakSearch;
import org.tpopt.scan.optimise.PulseBank;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.read.OpenInputs;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.read.SpanRecording;

/**
 * Takes one span through the stages, from its files to its SNR peaks, or follows up the alerts of some spans.
 */
public final class SpanScanner implements TaskScanner {
    /** Most peaks are under this SNR, and nearly all of those are Gaussian noise, which needs no pulse test. */
    private static final double PLAIN_NOISE = 5.25;

    private final ScanSetup setup;
    private final TemplateSet model;
    private final SpanSettings settings;
    private final OpenInputs inputs;
    private final Lanes lanes;
    private final PeakSearch search;
    private final BinnedFamily family;
    private final Follower follower;

    public SpanScanner(ScanSetup setup, Progress progress) {
        this.setup = setup;
        model = TemplateSet.of(setup.model());
        settings = setup.settings();
        inputs = new OpenInputs(new Sources(setup.providers()), setup.options(), progress);
        lanes = setup.lanes();
        search = PeakSearch.of(model, lanes, settings.exact());
        family = new BinnedFamily(model);
        follower = new Follower(family, lanes);
    }

    @Override
    public ScanSetup setup() {
        return setup;
    }

    @Override
    public OpenInputs inputs() {
        return inputs;
    }

    @Override
    public int spansThatFit(List<Span> spans, long heap) {
        return HeapUse.spansThatFit(model, spans, heap);
    }

    @Override
    public byte[] run(byte[] task) {
        ModelData data = ModelFile.decode("a task", task);
        return data.kind().equals(FollowEncoding.TASK)
                ? follow(FollowEncoding.task(data))
                : SpanEncoding.encode(scan(SpanEncoding.span(task)));
    }

    private byte[] follow(ScanTask.Follow task) {
        List<Observing> instruments = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (Span span : task.spans()) {
            SpanRecording recording = new SpanRecording(span, inputs);
            List<Alert> own = task.alerts().stream()
                    .filter(alert -> alert.instrument().equals(span.instrument()))
                    .toList();
            condition(span, recording, new ArrayList<>())
                    .ifPresent(again -> instruments.add(new Observing(
                            span.instrument(),
                            again.data(),
                            Intervals.intersection(again.clean(), List.of(span.times())),
                            own,
                            family,
                            lanes)));
            problems.addAll(recording.problems());
        }
        List<Alert> within = task.alerts().stream()
                .filter(alert -> task.times().contains(alert.time()))
                .toList();
        return FollowEncoding.encode(follower.follow(within, instruments, task.maxDelay(), task.slides()), problems);
    }

    private SpanResult scan(Span span) {
        SpanRecording recording = new SpanRecording(span, inputs);
        List<Caveat> seen = new ArrayList<>();
        Optional<Conditioned> conditioned = condition(span, recording, seen);
        if (conditioned.isEmpty()) {
            return new SpanResult(
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    List.of(),
                    Optional.empty(),
                    within(span, seen),
                    recording.problems());
        }
        Whitened data = conditioned.get().data();
        List<Interval> clean = conditioned.get().clean();
        List<Interval> sought =
                Intervals.intersection(clean, List.of(Intervals.widen(span.times(), model.clusterWindow())));
        PulseBank pulses = new PulseBank(model, data, lanes);
        UnaryOperator<SnrPeak> test = peak -> pulses.test(peak, PLAIN_NOISE);
        PeakSearch.Peaks found = search.search(data, sought, settings.threshold(), settings.clusterWindow());
        List<SnrPeak> tested = found.peaks().stream().map(test).toList();
        Echoes echoes = new Echoes(model, data, tested);
        List<SnrPeak> peaks = echoes.without(tested, settings.threshold());
        List<SnrPeak> all = Stream.concat(
                        peaks.stream(),
                        echoes.without(found.runnersUp(), settings.threshold()).stream()
                                .map(test))
                .toList();
        List<Alert> alerts = Alert.among(span.instrument(), all, settings.threshold(), family, data.whitener());
        GlitchTests.blinding(all, settings.threshold(), PeakSearch.SAME * settings.clusterWindow(), sought)
                .ifPresent(seen::add);
        List<Interval> own = List.of(span.times());
        return new SpanResult(
                peaks,
                all.stream()
                        .filter(peak -> peak.snr() >= settings.completeFrom()
                                && span.times().contains(peak.time()))
                        .toList(),
                Clusters.loudest(alerts, Alert::time, Alert::evidence, PeakSearch.SAME * settings.clusterWindow()),
                Intervals.intersection(clean, own),
                Intervals.intersection(conditioned.get().gated(), own),
                Optional.of(data.spectrum()),
                within(span, seen),
                recording.problems());
    }

    private static List<Caveat> within(Span span, List<Caveat> caveats) {
        return caveats.stream()
                .map(caveat -> caveat.within(span.times()))
                .filter(caveat -> !caveat.times().isEmpty())
                .toList();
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
                        .flatMap(span -> condition(span, new SpanRecording(span, inputs), new ArrayList<>()))
                        .ifPresent(again -> closeups.put(trigger, Closeup.of(model, again.data(), trigger.peak())));
            }
        }
        return closeups;
    }

    private Optional<Conditioned> condition(Span span, Recording recording, List<Caveat> caveats) {
        return Conditioned.of(
                span, recording, settings.assumptions(model, span.instrument()), settings.gate(), search, caveats);
    }
}

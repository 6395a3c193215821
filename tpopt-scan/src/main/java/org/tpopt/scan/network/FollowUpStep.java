package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.follow.FollowUp;
import org.tpopt.scan.network.follow.FollowUpSearch;
import org.tpopt.scan.network.follow.Geometry;
import org.tpopt.scan.network.follow.InstrumentData;
import org.tpopt.scan.network.inject.Campaign;
import org.tpopt.scan.network.inject.InjectionFile;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanTask;

/** The second step of a scan: follows candidates into the other instruments, at zero lag and in time slides. */
final class FollowUpStep {
    /**
     * The candidates of a task share this many draws from each octave of their slides. A short recording's loudest slides
     * all come from a few candidates, so a thin sample often misses them, and noise then looks significant.
     */
    private static final int SHARED_DRAWS = 120;

    /** The most of those draws that one candidate gets. */
    private static final int MOST_SHARED_DRAWS = 8;

    /**
     * What a task follows up: the candidates in some times. The task has each instrument's span at those times.
     *
     * @param candidates all of those spans', by instrument and then by time: a slide may meet any of them
     */
    record FollowUpRequest(
            Interval times,
            List<Candidate> candidates,
            Optional<Double> maxDelay,
            int slides,
            Optional<InjectionFile.WaveBatch> injections) {
        /** With injections, only the candidates that could find one are followed. */
        List<Candidate> followed(TemplateFamily model) {
            return candidates.stream()
                    .filter(one -> times.contains(one.time()))
                    .filter(one -> injections
                            .map(batch -> batch.waves().stream()
                                    .anyMatch(
                                            wave -> Campaign.window(wave, model).contains(one.time())))
                            .orElse(true))
                    .toList();
        }
    }

    record FollowUps(List<FollowUp> followUps, List<String> problems) implements ScanTask.Outcome {}

    private record GeometryKey(List<String> instruments, Optional<Double> maxDelay) {}

    private final NetworkPipeline pipeline;
    private final Map<GeometryKey, Geometry> geometries = new ConcurrentHashMap<>();

    FollowUpStep(NetworkPipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** Time is cut wherever a span of any instrument begins or ends, so that a task conditions one span of each, as the search did. */
    static List<ScanTask<FollowUpRequest>> tasks(
            List<Span> all,
            List<InstrumentResult> found,
            ScanSettings settings,
            Optional<InjectionFile> injections,
            TemplateFamily model) {
        Map<String, NavigableMap<Double, Span>> spans = new TreeMap<>();
        all.forEach(span -> spans.computeIfAbsent(span.instrument(), unused -> new TreeMap<>())
                .put(span.times().start(), span));
        Map<String, NavigableMap<Double, Candidate>> candidates = new TreeMap<>();
        found.forEach(one -> one.candidates()
                .forEach(candidate -> candidates
                        .computeIfAbsent(one.instrument(), unused -> new TreeMap<>())
                        .put(candidate.time(), candidate)));
        double[] cuts = all.stream()
                .flatMapToDouble(span ->
                        DoubleStream.of(span.times().start(), span.times().end()))
                .sorted()
                .distinct()
                .toArray();
        List<ScanTask<FollowUpRequest>> tasks = new ArrayList<>();
        for (int i = 1; i < cuts.length; i++) {
            Interval times = new Interval(cuts[i - 1], cuts[i]);
            List<Span> covering = spans.values().stream()
                    .flatMap(own -> Stream.ofNullable(own.floorEntry(times.start())))
                    .map(Map.Entry::getValue)
                    .filter(span -> span.times().contains(times.start()))
                    .toList();
            List<Candidate> near = new ArrayList<>();
            for (Span span : covering) {
                // A candidate just beyond a span may still answer for an event within it. A sixteenth is many windows.
                Interval reach = Intervals.widen(span.times(), span.times().length() / 16);
                near.addAll(candidates
                        .getOrDefault(span.instrument(), new TreeMap<>())
                        .subMap(reach.start(), reach.end())
                        .values());
            }
            Optional<InjectionFile.WaveBatch> batch = injections.flatMap(file -> file.within(covering, model));
            FollowUpRequest request = new FollowUpRequest(times, near, settings.maxDelay(), settings.slides(), batch);
            if (covering.size() > 1
                    && batch.isPresent() == injections.isPresent()
                    && !request.followed(model).isEmpty()) {
                tasks.add(new ScanTask<>(covering, request));
            }
        }
        return tasks;
    }

    FollowUps run(ScanTask<FollowUpRequest> task) {
        FollowUpRequest request = task.argument();
        List<InstrumentData> instruments = new ArrayList<>();
        List<String> problems = new ArrayList<>();
        for (Span span : task.spans()) {
            List<Candidate> own = request.candidates.stream()
                    .filter(one -> one.instrument().equals(span.instrument()))
                    .toList();
            pipeline.condition(span, request.injections, new ArrayList<>(), problems)
                    .ifPresent(again -> instruments.add(new InstrumentData(
                            span.instrument(),
                            again.data(),
                            Intervals.intersection(again.clean(), List.of(span.times())),
                            own,
                            pipeline.binned,
                            pipeline.lanes)));
        }
        long all = request.candidates.stream()
                .filter(one -> request.times.contains(one.time()))
                .count();
        int leastDraws = (int) Math.min(MOST_SHARED_DRAWS, SHARED_DRAWS / Math.max(1, all));
        return new FollowUps(
                request.followed(pipeline.family).stream()
                        .flatMap(candidate -> search(candidate, instruments, request.maxDelay).stream())
                        .map(search -> search.run(request.slides, leastDraws))
                        .toList(),
                problems);
    }

    /** Empty unless the candidate's own instrument and another are observing at its time. */
    private Optional<FollowUpSearch> search(
            Candidate candidate, List<InstrumentData> instruments, Optional<Double> maxDelay) {
        Interruption.check();
        List<InstrumentData> present = instruments.stream()
                .filter(one -> one.covers(candidate.time()))
                .sorted(Comparator.comparing(one -> !one.instrument.equals(candidate.instrument())))
                .toList();
        List<String> names = present.stream().map(one -> one.instrument).toList();
        if (names.size() < 2 || !names.contains(candidate.instrument())) {
            return Optional.empty();
        }
        Geometry geometry = geometries.computeIfAbsent(
                new GeometryKey(names, maxDelay),
                key -> Geometry.of(pipeline.family.sources(), names, maxDelay, pipeline.binned.bins.lag));
        return Optional.of(new FollowUpSearch(pipeline.binned, pipeline.lanes, candidate, present, geometry));
    }
}

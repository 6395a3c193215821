package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.FollowUp;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanPlan;

/**
 * The follow-up of a scan's alerts. Time is cut wherever a span of any instrument begins or ends, so that a task
 * conditions one span of each, exactly as the search did.
 */
public final class FollowRun {
    private final SpanPlan plan;
    private final List<ScanTask.Follow> tasks = new ArrayList<>();

    /** What the tasks found, and a message for each input that they could not read. */
    public record Followed(List<FollowUp> followUps, List<String> problems) {}

    public FollowRun(SpanPlan plan, List<Findings> findings, OptionalDouble maxDelay, int slides) {
        this.plan = plan;
        Map<String, NavigableMap<Double, Span>> spans = new TreeMap<>();
        plan.spans()
                .forEach(span -> spans.computeIfAbsent(span.instrument(), unused -> new TreeMap<>())
                        .put(span.times().start(), span));
        Map<String, NavigableMap<Double, Alert>> alerts = new TreeMap<>();
        findings.forEach(one -> one.alerts()
                .forEach(alert -> alerts.computeIfAbsent(one.instrument(), unused -> new TreeMap<>())
                        .put(alert.time(), alert)));
        double[] cuts = plan.spans().stream()
                .flatMapToDouble(span ->
                        DoubleStream.of(span.times().start(), span.times().end()))
                .sorted()
                .distinct()
                .toArray();
        for (int i = 1; i < cuts.length; i++) {
            Interval times = new Interval(cuts[i - 1], cuts[i]);
            List<Span> covering = spans.values().stream()
                    .flatMap(own -> Stream.ofNullable(own.floorEntry(times.start())))
                    .map(Map.Entry::getValue)
                    .filter(span -> span.times().contains(times.start()))
                    .toList();
            List<Alert> near = new ArrayList<>();
            for (Span span : covering) {
                // An alert just beyond a span may still answer for an event within it.
                Interval reach = Intervals.widen(span.times(), span.times().length() / 16);
                near.addAll(alerts.getOrDefault(span.instrument(), new TreeMap<>())
                        .subMap(reach.start(), reach.end())
                        .values());
            }
            if (covering.size() > 1 && near.stream().anyMatch(alert -> times.contains(alert.time()))) {
                tasks.add(new ScanTask.Follow(times, covering, near, maxDelay, slides));
            }
        }
    }

    /** Runs share {@code index}, from 0, of {@code count} nearly equal shares of the tasks. */
    public Followed run(TaskRunner runner, int index, int count) {
        List<ScanTask.Follow> share = SpanPlan.share(tasks, index, count);
        AtomicReferenceArray<Followed> results = new AtomicReferenceArray<>(share.size());
        runner.run(
                share,
                plan.spans(),
                "follow-ups",
                "Following up",
                (task, result) -> results.set(
                        task,
                        new Followed(
                                FollowEncoding.followUps(result), SpanEncoding.texts(result, SpanEncoding.PROBLEMS))));
        List<Followed> all =
                IntStream.range(0, share.size()).mapToObj(results::get).toList();
        return new Followed(
                all.stream().flatMap(one -> one.followUps().stream()).toList(),
                all.stream().flatMap(one -> one.problems().stream()).distinct().toList());
    }
}

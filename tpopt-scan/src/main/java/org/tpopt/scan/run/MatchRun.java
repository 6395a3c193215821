package org.tpopt.scan.run;

import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.ConditionedChannels;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.read.Channels;

/** The search of some spans of time in all channels, and their results merged. */
public final class MatchRun {
    private MatchRun() {}

    /**
     * What was found in some times.
     *
     * @param matches in order of time
     * @param searched for each of the model's channels, the times at which it took part
     * @param problems a message for each file that could not be read
     */
    public record Matches(List<MarkMatch> matches, List<List<Interval>> searched, List<String> problems) {}

    public static Matches of(MarkedModel model, Channels channels, List<Interval> spans, TaskRunner runner) {
        double window = runner.scanner().setup().settings().clusterWindow();
        double margin = ConditionedChannels.marginSeconds(model.layout()) + 2 * window;
        AtomicReferenceArray<Matches> results = new AtomicReferenceArray<>(spans.size());
        runner.run(
                spans.stream()
                        .map(span -> new ScanTask.Match(span, channels.within(Intervals.widen(span, margin))))
                        .toList(),
                channels.stretches(),
                "spans",
                "Scanning spans",
                (index, result) -> results.set(index, MatchEncoding.result(result)));
        List<Matches> all =
                IntStream.range(0, spans.size()).mapToObj(results::get).toList();
        return new Matches(
                Clusters.loudest(
                        all.stream().flatMap(one -> one.matches().stream()).toList(),
                        MarkMatch::time,
                        MarkMatch::stat,
                        window),
                IntStream.range(0, model.channels().size())
                        .mapToObj(c -> Intervals.union(all.stream()
                                .flatMap(one -> one.searched().get(c).stream())
                                .toList()))
                        .toList(),
                all.stream().flatMap(one -> one.problems().stream()).distinct().toList());
    }
}

package org.tpopt.scan.run;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Caveat;
import org.tpopt.scan.condition.ConditionedChannels;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.optimise.ChannelGain;
import org.tpopt.scan.optimise.MarkMatch;
import org.tpopt.scan.rank.GainFault;
import org.tpopt.scan.read.Channels;

/** The search of some spans of time in all channels, and their results merged. */
public final class MatchRun {
    private final MarkedModel model;
    private final TaskRunner runner;
    private final double window;

    /**
     * What was found in some times.
     *
     * @param matches in order of time
     * @param searched for each of the model's channels, the times at which it took part
     * @param caveats for each of them, its faults
     * @param gains in order of time
     * @param problems a message for each file that could not be read
     */
    public record Matches(
            List<MarkMatch> matches,
            List<List<Interval>> searched,
            List<List<Caveat>> caveats,
            List<ChannelGain> gains,
            List<String> problems) {}

    public MatchRun(MarkedModel model, TaskRunner runner) {
        this.model = model;
        this.runner = runner;
        window = runner.scanner().setup().settings().clusterWindow();
    }

    /** Searches some spans only, as one job of an array, and returns a message for each file that could not be read. */
    public List<String> share(Channels channels, List<Interval> spans) {
        return merged(search(channels, spans, "Scanning spans"), List.of()).problems();
    }

    /** Searches all spans. Where that shows a channel to be faulty, it searches again without that one. */
    public Matches all(Channels channels, List<Interval> spans) {
        List<Matches> results = search(channels, spans, "Scanning spans");
        List<GainFault> faults = GainFault.among(
                model,
                each(results, Matches::gains),
                new Interval(spans.get(0).start(), spans.get(spans.size() - 1).end()));
        Channels sound = channels;
        for (GainFault fault : faults) {
            sound = fault.leftOut() ? sound.without(model.channelNames().get(fault.channel()), fault.times()) : sound;
        }
        List<Integer> spoilt = IntStream.range(0, spans.size())
                .filter(i -> faults.stream()
                        .anyMatch(fault -> fault.leftOut() && Intervals.overlap(fault.times(), spans.get(i))))
                .boxed()
                .toList();
        List<Matches> again =
                search(sound, spoilt.stream().map(spans::get).toList(), "Scanning without faulty channels");
        IntStream.range(0, again.size()).forEach(i -> results.set(spoilt.get(i), again.get(i)));
        return merged(results, faults);
    }

    /** Each span's result, in a list that may be changed. */
    private List<Matches> search(Channels channels, List<Interval> spans, String doing) {
        double margin = ConditionedChannels.marginSeconds(model.layout()) + 2 * window;
        AtomicReferenceArray<Matches> results = new AtomicReferenceArray<>(spans.size());
        runner.run(
                spans.stream()
                        .map(span -> new ScanTask.Match(span, channels.within(Intervals.widen(span, margin))))
                        .toList(),
                channels.stretches(),
                "spans",
                doing,
                (index, result) -> results.set(index, MatchEncoding.result(result)));
        return IntStream.range(0, spans.size()).mapToObj(results::get).collect(Collectors.toCollection(ArrayList::new));
    }

    private Matches merged(List<Matches> all, List<GainFault> faults) {
        List<List<Interval>> searched = new ArrayList<>();
        List<List<Caveat>> caveats = new ArrayList<>();
        IntStream.range(0, model.channels().size()).forEach(c -> {
            searched.add(Intervals.union(each(all, one -> one.searched().get(c))));
            caveats.add(Stream.concat(
                            each(all, one -> one.caveats().get(c)).stream(),
                            faults.stream()
                                    .filter(fault -> fault.channel() == c)
                                    .map(GainFault::caveat))
                    .toList());
        });
        return new Matches(
                Clusters.loudest(each(all, Matches::matches), MarkMatch::time, MarkMatch::stat, window),
                searched,
                caveats,
                each(all, Matches::gains),
                each(all, Matches::problems).stream().distinct().toList());
    }

    private static <T> List<T> each(List<Matches> all, Function<Matches, List<T>> part) {
        return all.stream().flatMap(one -> part.apply(one).stream()).toList();
    }
}

package org.tpopt.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.condition.ConditionedChannels;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.rank.MarkTrigger;
import org.tpopt.scan.read.Channels;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.run.ChannelScanner;
import org.tpopt.scan.run.MatchRun;
import org.tpopt.scan.run.TaskRunner;
import org.tpopt.scan.sink.Catalogue;
import org.tpopt.scan.sink.Results;

/**
 * A scan of several channels as one recording, with a model from marks.
 *
 * @param times the spans that it is cut into
 */
record MarkedScan(
        MarkedModel model,
        Channels channels,
        List<Interval> times,
        List<String> problems,
        ChannelScanner scanner,
        Progress progress)
        implements Procedure {
    /** Opens each recording to learn its channels and times. */
    static MarkedScan of(ScanRequest request, MarkedModel model, ChannelScanner scanner, Progress progress) {
        List<String> problems = new ArrayList<>();
        Channels channels = Channels.of(request.recordings(), scanner.inputs(), problems, progress)
                .matching(model.channelNames(), progress);
        request.checkBand(channels.stretches().get(0).location(), model.layout().band(), 1 / model.longestSeconds());
        request.noteBand(model.layout().band(), progress);
        return new MarkedScan(
                model,
                channels,
                Intervals.cut(channels.times(), ConditionedChannels.spanSeconds(model.layout())),
                List.copyOf(problems),
                scanner,
                progress);
    }

    @Override
    public List<String> instruments() {
        return model.channelNames();
    }

    @Override
    public int spans() {
        return times.size();
    }

    @Override
    public Results run(TaskRunner runner) {
        MatchRun.Matches found = new MatchRun(model, runner).all(channels, times);
        List<String> all = withOwn(found.problems());
        if (found.searched().stream().allMatch(List::isEmpty)) {
            throw new InputException(all.stream().findFirst().orElseGet(this::nothingToSearch));
        }
        SortedMap<String, List<Interval>> searched = new TreeMap<>();
        IntStream.range(0, instruments().size())
                .forEach(
                        c -> searched.put(instruments().get(c), found.searched().get(c)));
        return new Catalogue(
                model,
                found.matches().stream()
                        .map(match -> new MarkTrigger(match, model))
                        .toList(),
                searched,
                found.caveats(),
                channels.times(),
                all,
                scanner.inputs().facts(),
                match -> scanner.closeups(channels, match));
    }

    @Override
    public List<String> runPart(int index, int count, TaskRunner runner) {
        List<Interval> share = SpanPlan.share(times, index, count);
        List<String> failed = new MatchRun(model, runner).share(channels, share);
        progress.note("Finished " + share.size() + " of the scan's " + spans() + " spans.");
        return withOwn(failed);
    }

    private List<String> withOwn(List<String> failed) {
        return Stream.concat(problems.stream(), failed.stream()).distinct().toList();
    }

    private String nothingToSearch() {
        return String.format(
                Locale.ROOT,
                "%s holds nothing to search: every channel is NaN or constant, is sampled too slowly for %s, or has no"
                        + " unbroken %.3g s, which this model needs. Check the recording, and `rate`.",
                channels.stretches().get(0).location(),
                model.layout().band(),
                model.layout().padded() / model.sampleRate());
    }
}

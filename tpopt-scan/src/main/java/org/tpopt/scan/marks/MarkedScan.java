package org.tpopt.scan.marks;

import static org.tpopt.scan.pipeline.ScanTask.all;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.marks.MarkedPipeline.Matches;
import org.tpopt.scan.output.Results;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.SpanSettings;
import org.tpopt.scan.pipeline.TaskRunner;

/** A scan of several channels as one recording, with a model from marks: its spans of time, and their results merged. */
final class MarkedScan implements Pipeline.PlannedScan {
    private final MarkedPipeline pipeline;
    private final MarkedModel model;
    private final double clusterWindow;
    private final Progress progress;
    private final Channels channels;
    private final List<Interval> spans;
    private final List<String> unopened = new ArrayList<>();

    MarkedScan(MarkedPipeline pipeline, ScanSettings settings, Progress progress) {
        refuseWhatWouldBeIgnored(settings);
        this.pipeline = pipeline;
        this.progress = progress;
        model = pipeline.model;
        clusterWindow = settings.spans().clusterWindow();
        channels = Channels.of(settings.recordings(), settings.selection(), pipeline.inputs, unopened, progress)
                .matching(model.channelNames(), progress);
        settings.spans().checkBand(channels.stretches().get(0).location(), model.band(), 1 / model.longestSeconds());
        settings.spans().noteBand(model.band(), progress);
        spans = Intervals.cut(channels.times(), ConditionedChannels.spanSeconds(model.layout()));
    }

    private static void refuseWhatWouldBeIgnored(ScanSettings settings) {
        if (!settings.ranking().name().equals(ScanSettings.DEFAULT_RANKING)
                || !settings.spans().psds().isEmpty()
                || settings.spans().gate() != SpanSettings.DEFAULT_GATE
                || settings.spans().raw()
                || settings.maxDelay().isPresent()
                || settings.slides() != ScanSettings.DEFAULT_SLIDES
                || !settings.backgrounds().isEmpty()
                || settings.injections().isPresent()) {
            throw new InputException(
                    "A model from marks has its own noise and ranking, and searches all channels as one. Leave"
                            + " out `psd`, `asd`, `gate`, `raw`, `ranking`, `max-delay`, `slides`, `background` and `injections`.");
        }
    }

    @Override
    public Pipeline.Outline outline() {
        return new Pipeline.Outline(model.channelNames(), spans.size(), List.copyOf(unopened));
    }

    @Override
    public void checkCandidates() {
        throw new InputException("With a model from marks, the triggers are the catalogue. Leave out `candidates`.");
    }

    @Override
    public Results run(TaskRunner runner) {
        List<Matches> results = new ArrayList<>(search(runner, channels, spans, "Scanning spans"));
        List<GainFault> faults = GainFault.among(
                model,
                all(results, Matches::gains),
                new Interval(spans.get(0).start(), spans.get(spans.size() - 1).end()));
        searchAgain(runner, faults.stream().filter(GainFault::leftOut).toList(), results);

        SortedMap<String, List<Interval>> searched = new TreeMap<>();
        List<List<Caveat>> caveats = new ArrayList<>();
        IntStream.range(0, model.channels().size()).forEach(c -> {
            searched.put(
                    model.channelNames().get(c),
                    Intervals.union(all(results, one -> one.searched().get(c))));
            caveats.add(Stream.concat(
                            all(results, one -> one.caveats().get(c)).stream(),
                            faults.stream()
                                    .filter(fault -> fault.channel() == c)
                                    .map(GainFault::caveat))
                    .toList());
        });
        List<String> problems = ScanTask.problems(unopened, results);
        if (searched.values().stream().allMatch(List::isEmpty)) {
            throw new InputException(problems.stream().findFirst().orElseGet(this::nothingToSearch));
        }
        List<MarkMatch> triggers = joined(results);
        return new Catalogue(
                        model,
                        triggers,
                        searched,
                        caveats,
                        channels.times(),
                        pipeline.setup.settings().byChannel(),
                        problems,
                        pipeline.inputs.facts(),
                        match -> pipeline.plots(channels, match))
                .results();
    }

    /** A signal that two spans have kept is the better of the two. */
    private List<MarkMatch> joined(List<Matches> results) {
        List<MarkMatch> all = new ArrayList<>();
        int latest = 0;
        for (Matches result : results) {
            List<MarkMatch> earlier = List.copyOf(all.subList(latest, all.size()));
            int[] twins = Pairing.of(
                    earlier.stream().map(MarkMatch::mark).toList(),
                    result.matches().stream().map(MarkMatch::mark).toList(),
                    pipeline.border());
            List<MarkMatch> later = new ArrayList<>(result.matches());
            all.subList(latest, all.size()).clear();
            for (int i = 0; i < twins.length; i++) {
                if (twins[i] < 0) {
                    all.add(earlier.get(i));
                } else if (earlier.get(i).stat() >= later.get(twins[i]).stat()) {
                    later.set(twins[i], earlier.get(i));
                }
            }
            later.sort(Comparator.comparingDouble(MarkMatch::time));
            latest = all.size();
            all.addAll(later);
        }
        all.sort(Comparator.comparingDouble(MarkMatch::time));
        return Clusters.loudest(all, MarkMatch::time, MarkMatch::stat, clusterWindow);
    }

    @Override
    public List<String> runPart(int index, int count, TaskRunner runner) {
        List<Matches> results = search(runner, channels, ScanTask.share(spans, index, count), "Scanning spans");
        progress.note(
                "Finished " + results.size() + " of the scan's " + outline().spans() + " spans.");
        return ScanTask.problems(unopened, results);
    }

    private List<Matches> search(TaskRunner runner, Channels recorded, List<Interval> times, String doing) {
        double margin = ConditionedChannels.marginSeconds(model.layout()) + 2 * clusterWindow + pipeline.border();
        List<ScanTask<Interval>> tasks = times.stream()
                .map(span -> new ScanTask<>(
                        recorded.within(Intervals.widen(span, margin)).stretches(), span))
                .toList();
        return runner.run(pipeline.search, tasks, "spans", doing);
    }

    /** Replaces the result of each span that a fault touches by that of a search without the faulty channel. */
    private void searchAgain(TaskRunner runner, List<GainFault> faults, List<Matches> results) {
        Channels sound = channels;
        for (GainFault fault : faults) {
            sound = sound.without(model.channelNames().get(fault.channel()), fault.times());
        }
        List<Integer> spoilt = IntStream.range(0, spans.size())
                .filter(i -> faults.stream().anyMatch(fault -> Intervals.overlap(fault.times(), spans.get(i))))
                .boxed()
                .toList();
        List<Matches> again =
                search(runner, sound, spoilt.stream().map(spans::get).toList(), "Scanning without faulty channels");
        IntStream.range(0, again.size()).forEach(i -> results.set(spoilt.get(i), again.get(i)));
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

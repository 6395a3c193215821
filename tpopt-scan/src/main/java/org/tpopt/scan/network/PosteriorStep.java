package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.data.Conditioned;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.follow.EventSnrs;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.TaskRunner;

/** The last step of a scan: samples the source of each event that is announced. */
final class PosteriorStep {
    /** The templates from which the sampler starts. */
    private static final int STARTS = 96;

    /** One event: its peak in each of its task's spans, and the template that fits them best. */
    record Measurements(List<SnrPeak> peaks, TemplatePoint bestFit) {}

    record PosteriorRequest(List<Measurements> events) {}

    record Posteriors(List<Optional<SourcePosterior>> posteriors, List<String> problems) implements ScanTask.Outcome {}

    private final NetworkPipeline pipeline;
    private final List<Optional<SourceModel.PosteriorSampler>> samplers = new ArrayList<>();

    PosteriorStep(NetworkPipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** The posteriors of those of some events that observatories saw. Events in the same spans share a task. */
    Map<NetworkEvent, SourcePosterior> sample(List<NetworkEvent> events, SpanPlan plan, TaskRunner runner) {
        Map<List<Span>, List<NetworkEvent>> bySpans = new LinkedHashMap<>();
        for (NetworkEvent event : events) {
            if (!sites(event).isEmpty() && sampler().isPresent()) {
                List<Span> spans = sites(event).stream()
                        .map(one -> plan.at(one.instrument(), event.time()))
                        .toList();
                bySpans.computeIfAbsent(spans, unused -> new ArrayList<>()).add(event);
            }
        }
        List<ScanTask<PosteriorRequest>> tasks = new ArrayList<>();
        bySpans.forEach((spans, own) -> tasks.add(new ScanTask<>(
                spans,
                new PosteriorRequest(own.stream()
                        .map(event -> new Measurements(
                                sites(event).stream().map(RankedTrigger::peak).toList(), event.bestFit()))
                        .toList()))));
        Iterator<Optional<SourcePosterior>> sampled = ScanTask.all(
                        runner.run(pipeline.posterior, tasks, "posteriors", "Sampling posteriors"),
                        Posteriors::posteriors)
                .iterator();
        Map<NetworkEvent, SourcePosterior> posteriors = new HashMap<>();
        bySpans.values()
                .forEach(own -> own.forEach(event -> sampled.next().ifPresent(found -> posteriors.put(event, found))));
        return posteriors;
    }

    private List<RankedTrigger> sites(NetworkEvent event) {
        return event.heard().stream()
                .filter(one -> pipeline.family.sources().isSite(one.instrument()))
                .toList();
    }

    Posteriors run(ScanTask<PosteriorRequest> task) {
        List<String> problems = new ArrayList<>();
        List<Whitened> data = task.spans().stream()
                .flatMap(span -> pipeline.condition(span, Optional.empty(), new ArrayList<>(), problems).stream())
                .map(Conditioned::data)
                .toList();
        return new Posteriors(
                task.argument().events.stream()
                        .map(event -> data.size() == task.spans().size()
                                ? sample(event, task.spans(), data)
                                : Optional.<SourcePosterior>empty())
                        .toList(),
                problems);
    }

    private Optional<SourcePosterior> sample(Measurements event, List<Span> spans, List<Whitened> data) {
        List<EventSnrs.Heard> heard = IntStream.range(0, spans.size())
                .mapToObj(d -> new EventSnrs.Heard(spans.get(d).instrument(), data.get(d), event.peaks.get(d)))
                .sorted(Comparator.comparingDouble(one -> -one.peak().snr()))
                .toList();
        EventSnrs snrs = new EventSnrs(pipeline.binned, pipeline.lanes, heard, event.bestFit);
        SplittableRandom random = Seeds.stream(0, "posterior", Math.round(snrs.time() / pipeline.binned.bins.lag));
        return sampler().orElseThrow().sample(snrs, snrs.likelySources(STARTS, random), random);
    }

    /** It reads all the model's examples, so it is made only once an event needs it. */
    private synchronized Optional<SourceModel.PosteriorSampler> sampler() {
        if (samplers.isEmpty()) {
            samplers.add(pipeline.family.posteriorSampler());
        }
        return samplers.get(0);
    }
}

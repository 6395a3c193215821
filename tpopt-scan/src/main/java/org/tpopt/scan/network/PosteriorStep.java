package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Interruption;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.follow.EventSnrs;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.pipeline.ScanTask;
import org.tpopt.scan.pipeline.Step;
import org.tpopt.scan.pipeline.TaskRunner;

/** The last step of a scan: samples the sources of the events that it announces. */
final class PosteriorStep {
    /** The templates from which the sampler starts. */
    private static final int STARTS = 96;

    /** The events that share one conditioning of their spans. So many take several times as long as that does. */
    private static final int EVENTS_PER_TASK = 8;

    /** An event's best fit, and its peak in each of a task's spans. */
    record EventPeaks(TemplatePoint bestFit, List<SnrPeak> peaks) {}

    record PosteriorRequest(List<EventPeaks> events) {}

    private record EventBatch(List<Span> spans, List<NetworkEvent> events) {}

    /** One for each event, which is empty if no source of the prior is like it; none if a file can no longer be read. */
    record Posteriors(List<Optional<SourcePosterior>> posteriors, List<String> problems) implements ScanTask.Outcome {}

    private final NetworkPipeline pipeline;
    final Step<PosteriorRequest, Posteriors> step =
            new Step<>("posterior", PosteriorRequest.class, Posteriors.class, this::run);
    private SourceModel.@Nullable PosteriorSampler sampler;

    PosteriorStep(NetworkPipeline pipeline) {
        this.pipeline = pipeline;
    }

    /** The posteriors of those of some events that observatories saw, empty where no source fits. Adds a message to the problems for each file that fails. */
    Map<NetworkEvent, Optional<SourcePosterior>> sample(
            List<NetworkEvent> events, SpanPlan plan, TaskRunner runner, List<String> problems) {
        List<NetworkEvent> seen =
                events.stream().filter(event -> !sites(event).isEmpty()).toList();
        if (seen.isEmpty() || sampler().isEmpty()) {
            return Map.of();
        }
        Map<List<Span>, List<NetworkEvent>> bySpans = new LinkedHashMap<>();
        for (NetworkEvent event : seen) {
            bySpans.computeIfAbsent(
                            sites(event).stream()
                                    .map(one -> plan.at(one.instrument(), event.time()))
                                    .toList(),
                            unused -> new ArrayList<>())
                    .add(event);
        }
        List<EventBatch> batches = new ArrayList<>();
        bySpans.forEach((spans, own) -> {
            for (int first = 0; first < own.size(); first += EVENTS_PER_TASK) {
                batches.add(new EventBatch(spans, own.subList(first, Math.min(own.size(), first + EVENTS_PER_TASK))));
            }
        });
        List<ScanTask<PosteriorRequest>> tasks = batches.stream()
                .map(batch -> new ScanTask<>(
                        batch.spans,
                        new PosteriorRequest(
                                batch.events.stream().map(this::peaks).toList())))
                .toList();
        List<Posteriors> sampled = runner.run(step, tasks, "batches of posteriors", "Sampling posteriors");
        problems.addAll(ScanTask.all(sampled, Posteriors::problems));
        Map<NetworkEvent, Optional<SourcePosterior>> posteriors = new HashMap<>();
        for (int task = 0; task < tasks.size(); task++) {
            for (int i = 0; i < sampled.get(task).posteriors.size(); i++) {
                NetworkEvent event = batches.get(task).events.get(i);
                posteriors.put(event, sampled.get(task).posteriors.get(i));
            }
        }
        return posteriors;
    }

    private List<RankedTrigger> sites(NetworkEvent event) {
        return event.heard().stream()
                .filter(one -> pipeline.family.sources().isSite(one.instrument()))
                .toList();
    }

    private EventPeaks peaks(NetworkEvent event) {
        return new EventPeaks(
                event.bestFit(), sites(event).stream().map(RankedTrigger::peak).toList());
    }

    /** It is made when first needed, since most processes sample nothing. */
    private synchronized Optional<SourceModel.PosteriorSampler> sampler() {
        if (sampler == null) {
            sampler = pipeline.family.posteriorSampler().orElse(null);
        }
        return Optional.ofNullable(sampler);
    }

    private Posteriors run(ScanTask<PosteriorRequest> task) {
        List<String> problems = new ArrayList<>();
        List<Whitened> data = task.spans().stream()
                .flatMap(span -> pipeline.again(span, problems).stream())
                .toList();
        return new Posteriors(
                data.size() < task.spans().size()
                        ? List.of()
                        : task.argument().events.stream()
                                .map(event -> sample(event, task.spans(), data))
                                .toList(),
                problems);
    }

    private Optional<SourcePosterior> sample(EventPeaks event, List<Span> spans, List<Whitened> data) {
        Interruption.check();
        List<EventSnrs.Heard> heard = IntStream.range(0, spans.size())
                .mapToObj(d -> new EventSnrs.Heard(spans.get(d).instrument(), data.get(d), event.peaks.get(d)))
                .toList();
        EventSnrs snrs = new EventSnrs(pipeline.binned, pipeline.lanes, heard, event.bestFit);
        SplittableRandom random = Seeds.stream(0, "posterior", Math.round(snrs.time() / pipeline.binned.bins.lag));
        return sampler().orElseThrow().sample(snrs, snrs.likelySources(STARTS, random), random);
    }
}

package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.gw.SourcePosterior;
import org.tpopt.scan.network.follow.EventSnrs;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.output.OutputTable;

/** Samples the sources of the events that a scan announces, in the user's own process, since they are few. */
final class PosteriorSampling {
    /** The templates from which the sampler starts. */
    private static final int STARTS = 96;

    private final NetworkPipeline pipeline;
    private final SourceModel.PosteriorSampler sampler;

    private PosteriorSampling(NetworkPipeline pipeline, SourceModel.PosteriorSampler sampler) {
        this.pipeline = pipeline;
        this.sampler = sampler;
    }

    /** The posteriors of those of some events that observatories saw. Spans are conditioned once for all their events. */
    static Map<NetworkEvent, SourcePosterior> of(
            NetworkPipeline pipeline, List<NetworkEvent> events, SpanPlan plan, Compute compute, Progress progress) {
        Map<List<Span>, List<NetworkEvent>> bySpans = new LinkedHashMap<>();
        for (NetworkEvent event : events) {
            List<Span> spans = sites(pipeline, event).stream()
                    .map(one -> plan.at(one.instrument(), event.time()))
                    .toList();
            if (!spans.isEmpty()) {
                bySpans.computeIfAbsent(spans, unused -> new ArrayList<>()).add(event);
            }
        }
        Optional<SourceModel.PosteriorSampler> sampler =
                bySpans.isEmpty() ? Optional.empty() : pipeline.family.posteriorSampler();
        if (sampler.isEmpty()) {
            return Map.of();
        }
        PosteriorSampling sampling = new PosteriorSampling(pipeline, sampler.get());
        Map<NetworkEvent, SourcePosterior> posteriors = new ConcurrentHashMap<>();
        try (Progress.Task task = progress.start(
                "Sampling posteriors",
                bySpans.values().stream().mapToInt(List::size).sum())) {
            bySpans.forEach((spans, own) -> {
                List<Whitened> data = spans.stream()
                        .flatMap(span -> pipeline.again(span).stream())
                        .toList();
                // A file that can no longer be read leaves its events without one.
                compute.forEach(data.size() == spans.size() ? own.size() : 0, i -> {
                    sampling.sample(own.get(i), data).ifPresent(posterior -> posteriors.put(own.get(i), posterior));
                    task.advance(1);
                });
            });
        }
        return posteriors;
    }

    private static List<RankedTrigger> sites(NetworkPipeline pipeline, NetworkEvent event) {
        return event.heard().stream()
                .filter(one -> pipeline.family.sources().isSite(one.instrument()))
                .toList();
    }

    /** Takes the data of each of its sites. */
    private Optional<SourcePosterior> sample(NetworkEvent event, List<Whitened> data) {
        List<RankedTrigger> sites = sites(pipeline, event);
        List<EventSnrs.Heard> heard = IntStream.range(0, sites.size())
                .mapToObj(d -> new EventSnrs.Heard(
                        sites.get(d).instrument(), data.get(d), sites.get(d).peak()))
                .toList();
        EventSnrs snrs = new EventSnrs(
                pipeline.binned,
                pipeline.lanes,
                OutputTable.loudest(heard, one -> one.peak().snr(), heard.size()),
                event.bestFit());
        SplittableRandom random = Seeds.stream(0, "posterior", Math.round(snrs.time() / pipeline.binned.bins.lag));
        return sampler.sample(snrs, snrs.likelySources(STARTS, random), random);
    }
}

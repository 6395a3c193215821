package org.tpopt.scan.network;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.scan.data.Span;
import org.tpopt.scan.data.SpanPlan;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.gw.SourceSnrs;
import org.tpopt.scan.network.follow.EventSnrs;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;
import org.tpopt.scan.network.report.BestFit;
import org.tpopt.scan.network.report.EventData;
import org.tpopt.scan.network.report.EventPlot;

/** Conditions the spans around an event or a trigger again, for the outputs that show its data, and then closes the files. */
record EventReader(NetworkPipeline pipeline, SpanPlan plan) implements EventData {
    /** The lags of an SNR series on each side of its peak: 50 ms for the built-in models, which is more than crosses the Earth. */
    private static final int SERIES_LAGS = 50;

    @Override
    public Map<RankedTrigger, EventPlot> plots(List<RankedTrigger> triggers) {
        Map<RankedTrigger, EventPlot> plots = new LinkedHashMap<>();
        try (pipeline.inputs) {
            for (RankedTrigger trigger : triggers) {
                pipeline.again(plan.at(trigger.instrument(), trigger.time()), new ArrayList<>())
                        .ifPresent(data -> plots.put(trigger, EventPlot.of(pipeline.family, data, trigger.peak())));
            }
        }
        return plots;
    }

    @Override
    public List<BestFit> bestFits(NetworkEvent event) {
        List<EventSnrs.Heard> heard = new ArrayList<>();
        try (pipeline.inputs) {
            for (RankedTrigger trigger : event.heard()) {
                Span span = plan.at(trigger.instrument(), event.time());
                Whitened data = pipeline.again(span, new ArrayList<>())
                        .orElseThrow(
                                () -> new InputException(span.location() + " can no longer be read. Scan it again."));
                heard.add(new EventSnrs.Heard(trigger.instrument(), data, trigger.peak()));
            }
        }
        EventSnrs snrs = new EventSnrs(pipeline.binned, pipeline.lanes, heard, event.bestFit());
        List<SourceSnrs.SiteSnrs> series = snrs.ofBestFit(SERIES_LAGS);
        return IntStream.range(0, heard.size())
                .mapToObj(d -> BestFit.of(snrs.instruments().get(d), event.bestFit(), snrs.time(), series.get(d)))
                .sorted(Comparator.comparing(BestFit::instrument))
                .toList();
    }
}

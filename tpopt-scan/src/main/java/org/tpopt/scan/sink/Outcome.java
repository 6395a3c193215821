package org.tpopt.scan.sink;

import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.tpopt.scan.Event;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.PairEvent;
import org.tpopt.scan.rank.RankedTrigger;

/**
 * All that the outputs of a scan are written from.
 *
 * @param events in order of time
 * @param timeError seconds by which an event's time may be out
 * @param problems a message for each input that could not be read, wholly or in part
 */
public record Outcome(
        TemplateSet model, List<Findings> findings, List<PairEvent> events, double timeError, List<String> problems) {
    /** Every instrument's triggers, in order of time. */
    public List<RankedTrigger> triggers() {
        return findings.stream()
                .flatMap(one -> one.triggers().stream())
                .sorted(Comparator.comparingDouble(Trigger::time))
                .toList();
    }

    List<RankedTrigger> loudestTriggers(int count) {
        return loudest(triggers(), Trigger::stat, count);
    }

    List<PairEvent> loudestEvents(int count) {
        return loudest(events, Event::stat, count);
    }

    static <T> List<T> loudest(List<T> all, ToDoubleFunction<T> stat, int count) {
        return all.stream()
                .sorted(Comparator.comparingDouble(stat).reversed())
                .limit(count)
                .toList();
    }
}

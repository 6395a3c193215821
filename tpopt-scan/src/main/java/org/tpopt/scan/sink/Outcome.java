package org.tpopt.scan.sink;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.rank.Background;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.NetworkEvent;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.read.InputFacts;

/**
 * All that the outputs of a scan are written from.
 *
 * @param events in order of time
 * @param background what they were judged by
 * @param backgroundFile where that was read from, unless it is the run's own
 * @param problems a message for each input that could not be read, wholly or in part
 */
public record Outcome(
        TemplateSet model,
        List<Findings> findings,
        List<NetworkEvent> events,
        Background background,
        Optional<Path> backgroundFile,
        List<String> problems,
        InputFacts inputs) {
    boolean dated() {
        return inputs.dated();
    }

    /** Every instrument's triggers, in order of time. */
    public List<RankedTrigger> triggers() {
        return findings.stream()
                .flatMap(one -> one.triggers().stream())
                .sorted(Comparator.comparingDouble(Trigger::time))
                .toList();
    }

    double coincidentSeconds() {
        return Intervals.total(Findings.coincident(findings));
    }

    List<RankedTrigger> loudestTriggers(int count) {
        return loudest(triggers(), Trigger::stat, count);
    }

    /** Those of two or more instruments. */
    List<NetworkEvent> coincidences() {
        return events.stream().filter(event -> !event.isAlone()).toList();
    }

    static <T> List<T> loudest(List<T> all, ToDoubleFunction<T> stat, int count) {
        return all.stream()
                .sorted(Comparator.comparingDouble(stat).reversed())
                .limit(count)
                .toList();
    }
}

package org.tpopt.scan.output;

import java.util.Comparator;
import java.util.List;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.rank.Event;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.run.ScanResult;
import org.tpopt.scan.search.Trigger;

/** All that the outputs of a scan are written from. The events are in order of time. */
public record Outcome(ScanModel model, ScanResult result, List<Event> events) {
    /** A trigger with the name of its detector. */
    public record Sighting(String detector, Trigger trigger) {}

    public List<Findings> findings() {
        return result.findings();
    }

    /** Every detector's triggers, in order of time. */
    public List<Sighting> sightings() {
        return findings().stream()
                .flatMap(one -> one.triggers().stream().map(trigger -> new Sighting(one.detector(), trigger)))
                .sorted(Comparator.comparingDouble(
                        sighting -> sighting.trigger().time()))
                .toList();
    }

    public List<Sighting> loudestSightings(int count) {
        return sightings().stream()
                .sorted(Comparator.comparingDouble(
                        sighting -> -sighting.trigger().stat()))
                .limit(count)
                .toList();
    }

    public List<Event> loudestEvents(int count) {
        return events.stream()
                .sorted(Comparator.comparingDouble(event -> -event.stat()))
                .limit(count)
                .toList();
    }
}

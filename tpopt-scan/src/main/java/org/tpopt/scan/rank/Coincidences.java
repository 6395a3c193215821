package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.scan.condition.Interval;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.run.Findings;
import org.tpopt.scan.search.Clusters;
import org.tpopt.scan.search.Trigger;

/**
 * Pairs the triggers of two detectors, and measures how often noise does as well by sliding one detector in time.
 * Each detector has optimised its own template, so a pair must have alike waveforms, not the same template.
 *
 * @param maxDelay the most seconds between a signal's arrivals; by default light's travel time between the detectors
 * @param slides the most time slides to make
 */
public record Coincidences(ScanModel model, OptionalDouble maxDelay, int slides) {
    public static final int SLIDES = 200;

    private static final double LEAST_MATCH = 0.5;

    /** Seconds that light takes between observatories. */
    private static final Map<String, Double> TRAVEL = Map.of(
            "H1 L1", 0.0101, "H1 V1", 0.0273, "L1 V1", 0.0265, "H1 K1", 0.0252, "K1 L1", 0.0325, "K1 V1", 0.0293);

    private static final double ACROSS_EARTH = 0.043;

    /** Triggers of one detector on a clock that runs only while both detectors were searched. */
    private record Timeline(List<Trigger> triggers, double[] places) {}

    private record Pair(Trigger first, Trigger second, double match, double stat) {}

    /** The events of every pair of detectors, in order of time. Where pairs share a signal, the best stays. */
    public List<Event> find(List<Findings> findings, Compute compute, Progress progress) {
        List<Event> events = new ArrayList<>();
        for (int a = 0; a < findings.size(); a++) {
            for (int b = a + 1; b < findings.size(); b++) {
                events.addAll(find(findings.get(a), findings.get(b), compute, progress));
            }
        }
        return Clusters.loudest(events, Event::time, Event::stat, timeError());
    }

    /** Seconds by which the peaks of two templates that fit one weak signal may differ. */
    public double timeError() {
        return model.clusterWindow() / 10;
    }

    private List<Event> find(Findings a, Findings b, Compute compute, Progress progress) {
        List<Interval> both = Interval.intersection(a.searched(), b.searched());
        double live = Interval.total(both);
        double delay = maxDelay.orElse(TRAVEL.getOrDefault(a.detector() + " " + b.detector(), ACROSS_EARTH));
        TemplateMatch matches = new TemplateMatch(
                model,
                Stream.concat(a.spectrum().stream(), b.spectrum().stream()).toList());
        Timeline first = timeline(a, both);
        Timeline second = timeline(b, both);
        List<Pair> found = pairs(first, second, 0, live, delay, matches);
        // Joining the searched times end to end can bring together triggers that are really far apart.
        found.removeIf(pair -> Math.abs(pair.first().time() - pair.second().time()) > delay + timeError());
        if (found.isEmpty()) {
            return List.of();
        }
        int count = (int) Math.max(0, Math.min(slides, live / (2 * (delay + timeError())) - 1));
        double[][] stats = new double[count][];
        try (Progress.Task task = progress.start("Sliding " + a.detector() + " and " + b.detector(), count)) {
            compute.forEach(count, slide -> {
                stats[slide] = pairs(first, second, live * (slide + 1) / (count + 1), live, delay, matches).stream()
                        .mapToDouble(Pair::stat)
                        .toArray();
                task.advance(1);
            });
        }
        double[] background =
                Arrays.stream(stats).flatMapToDouble(Arrays::stream).sorted().toArray();
        List<Event> events = new ArrayList<>();
        for (Pair pair : found) {
            int louder = background.length - Quantiles.firstFrom(background, pair.stat());
            double far = (louder + 1) / (Math.max(1, count) * live);
            events.add(new Event(
                    a.detector(), pair.first(), b.detector(), pair.second(), pair.match(), pair.stat(), far, louder));
        }
        return events;
    }

    /** The coincidences when the second detector is moved {@code shift} seconds earlier, around a circle. */
    private List<Pair> pairs(Timeline a, Timeline b, double shift, double live, double delay, TemplateMatch matches) {
        double window = delay + timeError();
        // Timing by the templates' match is good to about a cycle at the top of the band.
        double allowed = delay + 1 / model.band().high();
        List<Pair> pairs = new ArrayList<>();
        double[] places = b.places();
        for (int i = 0; i < a.places().length; i++) {
            for (int lap = 0; lap < (shift == 0 ? 1 : 2); lap++) {
                double place = a.places()[i] + shift - lap * live;
                for (int j = Quantiles.firstFrom(places, place - window);
                        j < places.length && places[j] <= place + window;
                        j++) {
                    Trigger first = a.triggers().get(i);
                    Trigger second = b.triggers().get(j);
                    double match = matches.between(first.template(), second.template(), places[j] - place, allowed);
                    if (match >= LEAST_MATCH) {
                        pairs.add(new Pair(first, second, match, stat(first.stat(), second.stat(), match)));
                    }
                }
            }
        }
        return pairs;
    }

    /** The best quadrature sum that one waveform could reach, if it lay between two that have this match. */
    static double stat(double first, double second, double match) {
        double mean = (first * first + second * second) / 2;
        return Math.sqrt(mean + Math.hypot(mean - second * second, first * second * match));
    }

    private static Timeline timeline(Findings findings, List<Interval> both) {
        double[] before = new double[both.size() + 1];
        for (int i = 0; i < both.size(); i++) {
            before[i + 1] = before[i] + both.get(i).length();
        }
        List<Trigger> triggers = findings.triggers().stream()
                .filter(trigger -> Interval.find(both, trigger.time()) >= 0)
                .toList();
        double[] places = new double[triggers.size()];
        Arrays.setAll(places, i -> {
            int holder = Interval.find(both, triggers.get(i).time());
            return before[holder] + (triggers.get(i).time() - both.get(holder).start());
        });
        return new Timeline(triggers, places);
    }
}

package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.spi.Coincidence;

/**
 * Pairs the triggers of two instruments, and measures how often noise does as well by sliding one instrument in time.
 * Each instrument has optimised its own template, so a pair must have alike waveforms, not the same template.
 *
 * @param maxDelay the most seconds between a signal's arrivals; by default light's travel time between the instruments
 * @param slides the most time slides to make
 */
public record Coincidences(TemplateSet model, Ranking ranking, OptionalDouble maxDelay, int slides) {
    /** Low: weak triggers of one signal find quite different templates, and the ranking sees the match. */
    private static final double LEAST_MATCH = 0.5;

    /** Seconds that light takes between observatories. */
    private static final Map<String, Double> TRAVEL = Map.of(
            "H1 L1", 0.0101, "H1 V1", 0.0273, "L1 V1", 0.0265, "H1 K1", 0.0252, "K1 L1", 0.0325, "K1 V1", 0.0293);

    private static final double ACROSS_EARTH = 0.043;

    /** Triggers of one instrument on a clock that runs only while both instruments were searched. */
    private record Timeline(List<RankedTrigger> triggers, double[] places) {}

    private record Pair(RankedTrigger first, RankedTrigger second, double match) implements Coincidence {
        @Override
        public List<RankedTrigger> measurements() {
            return List.of(first, second);
        }
    }

    /** The events of every pair of instruments, in order of time. Where pairs share a signal, the best stays. */
    public List<PairEvent> find(List<Findings> findings, Compute compute, Progress progress) {
        List<PairEvent> events = new ArrayList<>();
        for (int a = 0; a < findings.size(); a++) {
            for (int b = a + 1; b < findings.size(); b++) {
                events.addAll(find(findings.get(a), findings.get(b), compute, progress));
            }
        }
        return Clusters.loudest(events, PairEvent::time, PairEvent::stat, timeError());
    }

    /** Seconds by which the peaks of two templates that fit one weak signal may differ. */
    public double timeError() {
        return model.signalWindow() / 10;
    }

    private List<PairEvent> find(Findings a, Findings b, Compute compute, Progress progress) {
        List<Interval> both = Intervals.intersection(a.searched(), b.searched());
        double live = Intervals.total(both);
        double delay = maxDelay.orElse(TRAVEL.getOrDefault(a.instrument() + " " + b.instrument(), ACROSS_EARTH));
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
        try (Progress.Task task = progress.start("Sliding " + a.instrument() + " and " + b.instrument(), count)) {
            compute.forEach(count, slide -> {
                stats[slide] = pairs(first, second, live * (slide + 1) / (count + 1), live, delay, matches).stream()
                        .mapToDouble(ranking::rank)
                        .toArray();
                task.advance(1);
            });
        }
        double[] background =
                Arrays.stream(stats).flatMapToDouble(Arrays::stream).sorted().toArray();
        List<PairEvent> events = new ArrayList<>();
        for (Pair pair : found) {
            double stat = ranking.rank(pair);
            int louder = background.length - Quantiles.firstFrom(background, stat);
            // The event counts itself, so that the rate is never 0: far = (1 + louder) / slid time.
            double far = (louder + 1) / (Math.max(1, count) * live);
            events.add(new PairEvent(pair.first(), pair.second(), pair.match(), stat, far, louder));
        }
        return events;
    }

    /** The coincidences when the second instrument is moved {@code shift} seconds earlier, around a circle. */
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
                    RankedTrigger first = a.triggers().get(i);
                    RankedTrigger second = b.triggers().get(j);
                    double match = matches.between(first.peak(), second.peak(), places[j] - place, allowed);
                    if (match >= LEAST_MATCH) {
                        pairs.add(new Pair(first, second, match));
                    }
                }
            }
        }
        return pairs;
    }

    private static Timeline timeline(Findings findings, List<Interval> both) {
        double[] before = new double[both.size() + 1];
        for (int i = 0; i < both.size(); i++) {
            before[i + 1] = before[i] + both.get(i).length();
        }
        List<RankedTrigger> triggers = findings.triggers().stream()
                .filter(trigger -> Intervals.find(both, trigger.time()) >= 0)
                .toList();
        double[] places = new double[triggers.size()];
        Arrays.setAll(places, i -> {
            int holder = Intervals.find(both, triggers.get(i).time());
            return before[holder] + (triggers.get(i).time() - both.get(holder).start());
        });
        return new Timeline(triggers, places);
    }
}

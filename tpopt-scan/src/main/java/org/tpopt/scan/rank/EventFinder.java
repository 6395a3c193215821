package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.FollowUp;
import org.tpopt.scan.follow.Trial;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.spi.Coincidence;

/**
 * Ranks a run's follow-ups and their time slides alike, and so gives each event its false-alarm rate. Confident events
 * are taken out of the background, which makes others confident, and so on.
 */
public final class EventFinder {
    /**
     * The loudest event is confident if noise would make this many like it in the run. The loudest few are if it would
     * make the next share of them more.
     */
    private static final double CONFIDENT = 0.002;

    private static final double FALSE_SHARE = 0.02;
    private static final int MOST_ROUNDS = 12;

    /** The least share of a run that counts as left once its confident events are out. Heartbeats would leave none. */
    private static final double LEAST_LEFT = 0.1;

    private final TemplateSet model;
    private final Ranking ranking;
    private final List<Findings> findings;
    private final List<FollowUp> followUps;
    private final Compute compute;
    private final List<Interval> coincident;

    private record Measured(List<RankedTrigger> measurements, double match, double logLikelihoodRatio)
            implements Coincidence {}

    public EventFinder(
            TemplateSet model, Ranking ranking, List<Findings> findings, List<FollowUp> followUps, Compute compute) {
        this.model = model;
        this.ranking = ranking;
        this.findings = findings;
        this.followUps = followUps;
        this.compute = compute;
        coincident = Findings.coincident(findings);
    }

    /** The run's own background. Takes the SNR from which its {@link Findings#tail()} were kept. */
    public Background background(double leastSnr, Progress progress) {
        List<Interval> removed = List.of();
        try (Progress.Task task = progress.start("Ranking time slides", MOST_ROUNDS)) {
            for (int round = 1; ; round++) {
                Background background = without(removed, leastSnr);
                List<Interval> more = Intervals.union(
                        Stream.concat(removed.stream(), confident(background)).toList());
                if (round == MOST_ROUNDS || more.equals(removed)) {
                    task.advance(MOST_ROUNDS + 1L - round);
                    return background;
                }
                removed = more;
                task.advance(1);
            }
        }
    }

    /**
     * In order of time.
     *
     * @param own whether the background is this run's, and so holds each alert that was alone
     */
    public List<NetworkEvent> events(Background background, boolean own) {
        List<NetworkEvent> events = new ArrayList<>(coincidences(background));
        for (Findings one : findings) {
            Rates rates = background.alone(one.instrument());
            for (Alert alert : one.alerts()) {
                if (Intervals.find(coincident, alert.time()) < 0) {
                    Measured measured = alone(alert, background.likelihood);
                    double stat = ranking.rank(measured);
                    events.add(event(alert, measured, stat, rates, Math.max(0, rates.louder(stat) - (own ? 1 : 0))));
                }
            }
        }
        events.sort(Comparator.comparingDouble(NetworkEvent::time));
        return events;
    }

    private List<NetworkEvent> coincidences(Background background) {
        return followUps.stream()
                .flatMap(followUp -> followUp.actual().stream().map(trial -> {
                    Measured measured = measure(followUp, trial, background.likelihood);
                    double stat = ranking.rank(measured);
                    return event(
                            followUp.alert(),
                            measured,
                            stat,
                            background.coincident,
                            background.coincident.louder(stat));
                }))
                .toList();
    }

    private NetworkEvent event(Alert alert, Measured measured, double stat, Rates rates, double louder) {
        return new NetworkEvent(
                measured.measurements(),
                ranking.rank(alert.instrument(), alert.peak()),
                measured.match(),
                stat,
                rates.far(louder),
                (int) Math.ceil(louder));
    }

    /** The times around the events that noise is unlikely to have made. */
    private Stream<Interval> confident(Background background) {
        List<NetworkEvent> loudest = coincidences(background).stream()
                .sorted(Comparator.comparingDouble(NetworkEvent::stat).reversed())
                .toList();
        double runs = background.coincident.seconds() / Intervals.total(coincident);
        int count = 0;
        for (int i = 0; i < loudest.size(); i++) {
            count = background.coincident.louder(loudest.get(i).stat()) / runs <= CONFIDENT + FALSE_SHARE * i
                    ? i + 1
                    : count;
        }
        return loudest.stream()
                .limit(count)
                .map(event -> Intervals.widen(new Interval(event.time(), event.time()), model.signalWindow()));
    }

    private Background without(List<Interval> removed, double leastSnr) {
        DoublePredicate kept = time -> Intervals.find(removed, time) < 0;
        Map<String, NoiseModel> noise = new TreeMap<>();
        for (Findings one : findings) {
            List<SnrPeak> peaks =
                    one.tail().stream().filter(peak -> kept.test(peak.time())).toList();
            noise.put(one.instrument(), NoiseModel.of(model, peaks, secondsLeft(one.searched(), removed), leastSnr));
        }
        double[] volumes = followUps.stream()
                .mapToDouble(FollowUp::logVolume)
                .filter(Double::isFinite)
                .toArray();
        Likelihood likelihood = new Likelihood(noise, volumes.length == 0 ? Double.NaN : Quantiles.of(volumes, 0.5));
        Map<String, Rates> alone = new TreeMap<>();
        for (Findings one : findings) {
            // An alert that was alone always counts, since no other instrument can have confirmed it.
            List<Rates.NoiseEvent> alerts = one.alerts().stream()
                    .filter(alert -> kept.test(alert.time()) || Intervals.find(coincident, alert.time()) < 0)
                    .map(alert -> new Rates.NoiseEvent(ranking.rank(alone(alert, likelihood)), 1))
                    .toList();
            alone.put(one.instrument(), Rates.of(alerts, secondsLeft(one.searched(), removed)));
        }
        return new Background(likelihood, slides(likelihood, kept, secondsLeft(coincident, removed)), alone);
    }

    /** An alert near an edge has had fewer slides than most, and each of those counts for more. */
    private Rates slides(Likelihood likelihood, DoublePredicate kept, double seconds) {
        double usual = followUps.stream()
                .mapToInt(FollowUp::slides)
                .filter(count -> count > 0)
                .average()
                .orElse(1);
        AtomicReferenceArray<List<Rates.NoiseEvent>> noise = new AtomicReferenceArray<>(followUps.size());
        compute.forEach(followUps.size(), i -> {
            FollowUp followUp = followUps.get(i);
            noise.set(
                    i,
                    followUp.slid().stream()
                            .filter(trial -> kept.test(followUp.alert().time())
                                    && trial.others().stream()
                                            .mapToDouble(SnrPeak::time)
                                            .allMatch(kept))
                            .map(trial -> new Rates.NoiseEvent(
                                    ranking.rank(measure(followUp, trial, likelihood)),
                                    trial.slides() * usual / followUp.slides()))
                            .toList());
        });
        // Both an alert and the time that it is slid to must lie in what is left.
        double left = seconds > 0 ? seconds / Intervals.total(coincident) : 0;
        return Rates.of(
                IntStream.range(0, noise.length())
                        .boxed()
                        .flatMap(i -> noise.get(i).stream())
                        .toList(),
                usual * seconds * left);
    }

    private static double secondsLeft(List<Interval> searched, List<Interval> removed) {
        return Math.max(
                LEAST_LEFT * Intervals.total(searched), Intervals.total(Intervals.difference(searched, removed)));
    }

    private Measured measure(FollowUp followUp, Trial trial, Likelihood likelihood) {
        List<RankedTrigger> triggers = new ArrayList<>(List.of(
                ranking.rank(followUp.alert().instrument(), followUp.alert().peak())));
        for (int i = 0; i < trial.others().size(); i++) {
            triggers.add(ranking.rank(followUp.others().get(i), trial.others().get(i)));
        }
        triggers.sort(Comparator.comparing(RankedTrigger::instrument));
        return new Measured(List.copyOf(triggers), trial.match(), likelihood.logRatio(followUp, trial));
    }

    private Measured alone(Alert alert, Likelihood likelihood) {
        return new Measured(List.of(ranking.rank(alert.instrument(), alert.peak())), 1, likelihood.logRatio(alert));
    }
}

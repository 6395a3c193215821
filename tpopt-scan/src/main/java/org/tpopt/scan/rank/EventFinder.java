package org.tpopt.scan.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.follow.Alert;
import org.tpopt.scan.follow.Alignment;
import org.tpopt.scan.follow.FollowUp;
import org.tpopt.scan.follow.GlitchTests;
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
    /** Half the square of an SNR of 5.5, which Gaussian noise gives one follow-up in some 100,000. */
    private static final double CONFIRMING = 15;

    private static final int MOST_ROUNDS = 12;

    /** The least share of a run that counts as left once its confident events are out. Heartbeats would leave none. */
    private static final double LEAST_LEFT = 0.1;

    private final TemplateSet model;
    private final Ranking ranking;
    private final List<Findings> findings;
    private final List<FollowUp> followUps;
    private final Compute compute;
    private final double logVolume;
    private final List<Interval> coincident;

    /** The times of events that a second instrument confirms. They are no glitches, so they make no tail. */
    private final List<Interval> seenTwice;

    private record Measured(List<RankedTrigger> measurements, double match, double logLikelihoodRatio)
            implements Coincidence {}

    public EventFinder(
            TemplateSet model, Ranking ranking, List<Findings> findings, List<FollowUp> followUps, Compute compute) {
        this.model = model;
        this.ranking = ranking;
        this.findings = findings;
        this.followUps = followUps;
        this.compute = compute;
        double[] volumes = followUps.stream()
                .mapToDouble(FollowUp::logVolume)
                .filter(Double::isFinite)
                .toArray();
        logVolume =
                volumes.length == 0 ? Double.NaN : Weights.ofLogarithms(volumes).logSum() - Math.log(volumes.length);
        coincident = Findings.coincident(findings);
        seenTwice = Intervals.union(followUps.stream()
                .filter(followUp -> followUp.actual().stream()
                        .flatMap(actual -> actual.others().stream())
                        .anyMatch(peak -> GlitchTests.energy(peak) >= CONFIRMING && peak.snr() > peak.pulseSnr()))
                .map(followUp -> around(followUp.alert().time()))
                .toList());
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
                    Measured measured = alone(alert, new Likelihood(background.noise(), logVolume));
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
                .flatMap(followUp -> followUp.actual().stream().map(alignment -> {
                    Measured measured = measure(followUp, alignment, new Likelihood(background.noise(), logVolume));
                    double stat = ranking.rank(measured);
                    return event(
                            followUp.alert(),
                            measured,
                            stat,
                            background.coincident(),
                            background.coincident().louder(stat));
                }))
                .toList();
    }

    private NetworkEvent event(Alert alert, Measured measured, double stat, Rates rates, double louder) {
        if (rates.seconds() == 0) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The `background` cannot judge the event at %.4f: it holds no time in which %s searched. Save one from data that do.",
                    alert.time(),
                    measured.measurements().size() > 1 ? "two detectors were" : alert.instrument() + " was"));
        }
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
        double runs = background.coincident().seconds() / Intervals.total(coincident);
        int count = 0;
        for (int i = 0; i < loudest.size(); i++) {
            count = background.coincident().louder(loudest.get(i).stat()) / runs <= CONFIDENT + FALSE_SHARE * i
                    ? i + 1
                    : count;
        }
        return loudest.stream().limit(count).map(event -> around(event.time()));
    }

    private Interval around(double time) {
        return Intervals.widen(new Interval(time, time), model.signalWindow());
    }

    private Background without(List<Interval> removed, double leastSnr) {
        DoublePredicate kept = time -> Intervals.find(removed, time) < 0;
        Map<String, NoiseModel> noise = new TreeMap<>();
        for (Findings one : findings) {
            List<SnrPeak> peaks = one.tail().stream()
                    .filter(peak -> kept.test(peak.time()) && Intervals.find(seenTwice, peak.time()) < 0)
                    .toList();
            noise.put(one.instrument(), NoiseModel.of(model, peaks, secondsLeft(one.searched(), removed), leastSnr));
        }

        Likelihood likelihood = new Likelihood(noise, logVolume);
        Map<String, Rates> alone = new TreeMap<>();
        for (Findings one : findings) {
            // An alert that was alone always counts, since no other instrument can have confirmed it.
            List<Rates.NoiseEvent> alerts = one.alerts().stream()
                    .filter(alert -> kept.test(alert.time()) || Intervals.find(coincident, alert.time()) < 0)
                    .map(alert -> new Rates.NoiseEvent(ranking.rank(alone(alert, likelihood)), 1))
                    .toList();
            alone.put(one.instrument(), Rates.of(alerts, secondsLeft(one.searched(), removed)));
        }
        return new Background(noise, slides(likelihood, kept, secondsLeft(coincident, removed)), alone);
    }

    /** An alert near an edge has had fewer slides than most, and each of those counts for more. */
    private Rates slides(Likelihood likelihood, DoublePredicate kept, double seconds) {
        OptionalDouble mean = followUps.stream()
                .mapToInt(FollowUp::slides)
                .filter(count -> count > 0)
                .average();
        if (mean.isEmpty()) {
            // With no room for a slide, the events can only be ranked among themselves.
            List<Rates.NoiseEvent> actual = followUps.stream()
                    .flatMap(followUp -> followUp.actual().stream()
                            .map(alignment ->
                                    new Rates.NoiseEvent(ranking.rank(measure(followUp, alignment, likelihood)), 1)))
                    .toList();
            return Rates.of(actual, seconds);
        }
        double usual = mean.getAsDouble();
        AtomicReferenceArray<List<Rates.NoiseEvent>> noise = new AtomicReferenceArray<>(followUps.size());
        compute.forEach(followUps.size(), i -> {
            FollowUp followUp = followUps.get(i);
            noise.set(
                    i,
                    followUp.slid().stream()
                            .filter(alignment -> kept.test(followUp.alert().time())
                                    && alignment.others().stream()
                                            .mapToDouble(SnrPeak::time)
                                            .allMatch(kept))
                            .map(alignment -> new Rates.NoiseEvent(
                                    ranking.rank(measure(followUp, alignment, likelihood)),
                                    alignment.weight() * usual / followUp.slides()))
                            .toList());
        });
        // An alert must lie in what is left, and so must each time that it is slid to. One with no slide adds no time.
        double left = seconds / Intervals.total(coincident);
        double slid = followUps.stream()
                        .mapToDouble(one -> one.slides() == 0
                                ? 0
                                : Math.pow(left, one.others().size()))
                        .sum()
                / followUps.size();
        return Rates.of(
                IntStream.range(0, noise.length())
                        .boxed()
                        .flatMap(i -> noise.get(i).stream())
                        .toList(),
                usual * seconds * slid);
    }

    private static double secondsLeft(List<Interval> searched, List<Interval> removed) {
        return Math.max(
                LEAST_LEFT * Intervals.total(searched), Intervals.total(Intervals.difference(searched, removed)));
    }

    private Measured measure(FollowUp followUp, Alignment alignment, Likelihood likelihood) {
        List<RankedTrigger> triggers = new ArrayList<>(List.of(
                ranking.rank(followUp.alert().instrument(), followUp.alert().peak())));
        for (int i = 0; i < alignment.others().size(); i++) {
            triggers.add(
                    ranking.rank(followUp.others().get(i), alignment.others().get(i)));
        }
        triggers.sort(Comparator.comparing(RankedTrigger::instrument));
        return new Measured(List.copyOf(triggers), alignment.match(), likelihood.logRatio(followUp, alignment));
    }

    private Measured alone(Alert alert, Likelihood likelihood) {
        return new Measured(List.of(ranking.rank(alert.instrument(), alert.peak())), 1, likelihood.logRatio(alert));
    }
}

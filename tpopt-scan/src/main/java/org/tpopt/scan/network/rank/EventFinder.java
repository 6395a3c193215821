package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoublePredicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.follow.FollowUp;

/**
 * Gives each of a run's events its false-alarm rate: from the run's own time slides, or from another run's background.
 *
 * <p>Confident events are taken out of the slides, so that one signal does not hide another. But each event is judged with
 * its own slides still in. Noise that was taken for confident then keeps the rate that it had, and removal cannot feed on
 * itself.
 */
public final class EventFinder {
    /**
     * The loudest event is confident if noise would make at most this many like it in the run: a fifth of what is
     * significant.
     */
    private static final double CONFIDENT_FALSE_ALARMS = 0.002;

    /**
     * Each louder event adds this many false alarms to that allowance, so about this share of the confident events may
     * be noise.
     */
    private static final double FALSE_SHARE = 0.02;

    /**
     * That allowance stops at this share of all the events. A short run has so few that its rates would fall with each one
     * of noise that was taken out.
     */
    private static final double MOST_SHARE_OF_EVENTS = 0.002;

    /**
     * A background shows only that a glitch louder than all its noise comes less than about once in its time. One that
     * passes the ceiling by this energy, from an SNR of about 9.5, is taken to come that often. One that barely passes it
     * would have quieter kin in the background, so the rate rises as the square of the excess up to here.
     */
    private static final double UNSEEN_EXCESS_ENERGY = 20;

    /** Of taking confident events out. It bounds the cost; rounds end sooner once one takes out nothing more. */
    private static final int MOST_ROUNDS = 12;

    /** The least share of a run that counts as left once its confident events are out. Heartbeats would leave none. */
    private static final double LEAST_LEFT_SHARE = 0.1;

    private final TemplateFamily model;
    private final Ranking ranking;
    private final List<InstrumentResult> found;
    private final List<FollowUp> followUps;
    private final Compute compute;
    private final double logVolume;
    private final List<Interval> coincident;
    private final CoincidencePValues pValues;

    /**
     * A run's events, in order of time, and what they were judged by.
     *
     * @param misfits by instrument, where the background is another run's and its noise is not like this one's
     */
    public record RatedEvents(List<NetworkEvent> events, Background background, Map<String, List<Caveat>> misfits) {}

    /** The true network match of the follow-up at some place in the list. */
    private record ZeroLag(int index, FollowUp followUp, Scoring.EventScore score) {
        double time() {
            return followUp.candidate().time();
        }
    }

    public EventFinder(
            TemplateFamily model,
            Ranking ranking,
            List<InstrumentResult> found,
            List<FollowUp> followUps,
            Compute compute) {
        this(model, ranking, found, followUps, compute, meanLogVolume(followUps));
    }

    private EventFinder(
            TemplateFamily model,
            Ranking ranking,
            List<InstrumentResult> found,
            List<FollowUp> followUps,
            Compute compute,
            double logVolume) {
        this.model = model;
        this.ranking = ranking;
        this.found = found;
        this.followUps = followUps;
        this.compute = compute;
        this.logVolume = logVolume;
        coincident = InstrumentResult.coincident(found);
        pValues = new CoincidencePValues(followUps, model.signalWindow());
    }

    private static double meanLogVolume(List<FollowUp> followUps) {
        double[] volumes = followUps.stream()
                .mapToDouble(FollowUp::logVolume)
                .filter(Double::isFinite)
                .toArray();
        return volumes.length == 0 ? Double.NaN : Weights.ofLogarithms(volumes).logSum() - Math.log(volumes.length);
    }

    /** One for the same data with signals added, of which only those were followed up. */
    public EventFinder withSignals(List<InstrumentResult> again, List<FollowUp> ofSignals) {
        return new EventFinder(model, ranking, again, ofSignals, compute, logVolume);
    }

    /**
     * Takes the SNR from which the {@link InstrumentResult#tail()} were kept.
     *
     * @param saved a background that {@link Background#holds} this run, whose rates take the place of the run's alone
     */
    public RatedEvents byOwnSlides(double leastSnr, Optional<Background> saved, Progress progress) {
        try (Progress.Task task = progress.start("Ranking time slides", 1L + MOST_ROUNDS)) {
            Map<String, NoiseModel> noise = new TreeMap<>();
            for (InstrumentResult one : found) {
                noise.put(
                        one.instrument(),
                        NoiseModel.of(
                                model, one.tail(), pValues::noiseWeight, Intervals.total(one.searched()), leastSnr));
            }
            Scoring scoring = new Scoring(ranking, noise, true, logVolume);
            TimeSlides slides = new TimeSlides(followUps, scoring);
            slides.scoreAll(compute);
            List<ZeroLag> zeroLags = zeroLags(scoring);
            task.advance(1);
            List<Interval> removed = List.of();
            for (int round = 1; ; round++) {
                List<Interval> gone = removed;
                DoublePredicate kept = time -> Intervals.find(gone, time) < 0;
                Rates rates = coincidentRates(slides, zeroLags, gone);
                ToDoubleFunction<ZeroLag> takenOut = zeroLag ->
                        kept.test(zeroLag.time()) ? 0 : slides.louder(zeroLag.index, zeroLag.score.capped(), kept);
                ToDoubleFunction<ZeroLag> louder =
                        zeroLag -> rates.louder(zeroLag.score.capped()) + takenOut.applyAsDouble(zeroLag);
                removed = Intervals.union(Stream.concat(gone.stream(), confident(zeroLags, louder, rates))
                        .toList());
                if (round == MOST_ROUNDS || removed.equals(gone)) {
                    task.advance(MOST_ROUNDS + 1L - round);
                    Background own = new Background(
                            Scoring.VERSION, noise, Background.levels(found), rates, aloneRates(scoring, gone));
                    Background background = saved.orElse(own);
                    // A saved one may have had more slides than this run, or fewer.
                    double scale = background.slides() / own.slides();
                    ToDoubleFunction<ZeroLag> inAll =
                            zeroLag -> background.coincident().louder(zeroLag.score.capped())
                                    + scale * takenOut.applyAsDouble(zeroLag);
                    return new RatedEvents(
                            events(background, scoring, slides, zeroLags, inAll, 1), background, Map.of());
                }
                task.advance(1);
            }
        }
    }

    /**
     * An event that one instrument carries may be a glitch of a kind that the background happens to lack. Its own slides
     * say how often the other instruments would bear such a glitch out, and that rate is added.
     */
    public RatedEvents by(Background background) {
        Scoring scoring = new Scoring(ranking, background.noise(), false, logVolume);
        TimeSlides slides = new TimeSlides(followUps, scoring);
        Rates rates = background.coincident();
        ToDoubleFunction<ZeroLag> louder = zeroLag -> {
            Scoring.EventScore score = zeroLag.score;
            double seen = rates.louder(score.capped());
            if (score.carrier().isEmpty()) {
                return seen;
            }
            int made = zeroLag.followUp.slides();
            double share =
                    CoincidencePValues.share(made == 0 ? 0 : ownSlides(slides, zeroLag) * made / slides.usual, made);
            // A background that lacks the instrument shows no more than this run does.
            double seconds = background.noise(score.carrier()).seconds();
            double runs = rates.seconds() / (seconds > 0 ? seconds : Intervals.total(coincident));
            return seen + Math.min(1, Math.pow(score.overCeiling() / UNSEEN_EXCESS_ENERGY, 2)) * share * runs;
        };

        Map<String, List<Caveat>> misfits = new TreeMap<>();
        found.forEach(one ->
                misfits.put(one.instrument(), new BackgroundFit(model, background, scoring, pValues).caveats(one)));
        return new RatedEvents(events(background, scoring, slides, zeroLags(scoring), louder, 0), background, misfits);
    }

    /** How many of an event's own slides rank as high, but for those that fall on another signal. */
    private double ownSlides(TimeSlides slides, ZeroLag zeroLag) {
        return slides.louder(zeroLag.index, zeroLag.score.capped(), time -> pValues.noiseWeight(time) == 1);
    }

    private List<ZeroLag> zeroLags(Scoring scoring) {
        return IntStream.range(0, followUps.size())
                .boxed()
                .flatMap(i -> followUps.get(i).zeroLag().stream()
                        .map(networkMatch ->
                                new ZeroLag(i, followUps.get(i), scoring.score(followUps.get(i), networkMatch))))
                .toList();
    }

    /**
     * In order of time.
     *
     * @param selfCount how often the background holds a candidate that was alone: once if it is this run's
     */
    private List<NetworkEvent> events(
            Background background,
            Scoring scoring,
            TimeSlides slides,
            List<ZeroLag> zeroLags,
            ToDoubleFunction<ZeroLag> louder,
            int selfCount) {
        List<NetworkEvent> events = new ArrayList<>();
        // No event gets a lower rate than one that outranks it, unless one instrument carries that.
        double above = 0;
        for (ZeroLag zeroLag : loudestFirst(zeroLags, one -> one.score.stat())) {
            double byStat = Math.max(above, background.coincident().louder(zeroLag.score.stat()));
            double count = Math.max(byStat, louder.applyAsDouble(zeroLag));
            String carrier = zeroLag.score.carrier();
            if (!carrier.isEmpty() && count == byStat && ownSlides(slides, zeroLag) == 0) {
                carrier = "";
            }
            above = carrier.isEmpty() ? count : above;
            FollowUp followUp = zeroLag.followUp;
            events.add(event(
                    followUp.candidate(),
                    zeroLag.score,
                    followUp.bestFit(),
                    followUp.zeroLag().orElseThrow().match(),
                    carrier,
                    background.coincident(),
                    count));
        }
        for (InstrumentResult one : found) {
            Rates rates = background.alone(one.instrument());
            for (Candidate candidate : one.candidates()) {
                if (Intervals.find(coincident, candidate.time()) < 0) {
                    Scoring.EventScore score = scoring.score(candidate);
                    double count = Math.max(0, rates.louder(score.stat()) - selfCount);
                    events.add(
                            event(candidate, score, candidate.peak().point(), 1, candidate.instrument(), rates, count));
                }
            }
        }
        events.sort(Comparator.comparingDouble(NetworkEvent::time));
        return events;
    }

    private NetworkEvent event(
            Candidate candidate,
            Scoring.EventScore score,
            TemplatePoint bestFit,
            double match,
            String carrier,
            Rates rates,
            double louder) {
        if (rates.seconds() == 0) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The `background` cannot judge the event at %.4f: it holds no time in which %s searched. Save one from data that do.",
                    candidate.time(),
                    score.triggers().size() > 1 ? "two detectors were" : candidate.instrument() + " was"));
        }
        return new NetworkEvent(
                score.triggers(),
                ranking.rank(candidate.instrument(), candidate.peak()),
                bestFit,
                match,
                score.stat(),
                carrier.isEmpty() ? score.stat() : score.capped(),
                rates.far(louder),
                (int) Math.ceil(louder),
                carrier,
                Double.NaN,
                Optional.empty());
    }

    /** The times around the events that noise is unlikely to have made. */
    private Stream<Interval> confident(List<ZeroLag> zeroLags, ToDoubleFunction<ZeroLag> louder, Rates rates) {
        List<ZeroLag> rarest = loudestFirst(zeroLags, zeroLag -> -louder.applyAsDouble(zeroLag));
        double runs = rates.seconds() / Intervals.total(coincident);
        int count = 0;
        for (int i = 0; i < rarest.size(); i++) {
            double allowed = CONFIDENT_FALSE_ALARMS + Math.min(FALSE_SHARE * i, MOST_SHARE_OF_EVENTS * rarest.size());
            count = louder.applyAsDouble(rarest.get(i)) / runs <= allowed ? i + 1 : count;
        }
        return rarest.stream()
                .limit(count)
                .map(zeroLag -> Intervals.widen(new Interval(zeroLag.time(), zeroLag.time()), model.signalWindow()));
    }

    private static List<ZeroLag> loudestFirst(List<ZeroLag> zeroLags, ToDoubleFunction<ZeroLag> loudness) {
        double[] keys = zeroLags.stream().mapToDouble(loudness).toArray();
        return IntStream.range(0, keys.length)
                .boxed()
                .sorted(Comparator.comparingDouble(i -> -keys[i]))
                .map(zeroLags::get)
                .toList();
    }

    private Rates coincidentRates(TimeSlides slides, List<ZeroLag> zeroLags, List<Interval> removed) {
        double seconds = secondsLeft(coincident, removed);
        if (slides.usual == 0) {
            // With no room for a slide, the events can only be ranked among themselves.
            return Rates.of(
                    zeroLags.stream()
                            .map(zeroLag -> new Rates.NoiseEvent(zeroLag.score.capped(), 1))
                            .toList(),
                    seconds);
        }
        return slides.rates(time -> Intervals.find(removed, time) < 0, seconds, seconds / Intervals.total(coincident));
    }

    private Map<String, Rates> aloneRates(Scoring scoring, List<Interval> removed) {
        Map<String, Rates> alone = new TreeMap<>();
        for (InstrumentResult one : found) {
            // A candidate that was alone always counts, since no other instrument can have confirmed it.
            List<Rates.NoiseEvent> candidates = one.candidates().stream()
                    .filter(candidate -> Intervals.find(removed, candidate.time()) < 0
                            || Intervals.find(coincident, candidate.time()) < 0)
                    .map(candidate ->
                            new Rates.NoiseEvent(scoring.score(candidate).stat(), 1))
                    .toList();
            alone.put(one.instrument(), Rates.of(candidates, secondsLeft(one.searched(), removed)));
        }
        return alone;
    }

    private static double secondsLeft(List<Interval> searched, List<Interval> removed) {
        return Math.max(
                LEAST_LEFT_SHARE * Intervals.total(searched), Intervals.total(Intervals.difference(searched, removed)));
    }
}

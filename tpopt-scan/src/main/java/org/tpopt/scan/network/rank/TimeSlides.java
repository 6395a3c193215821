package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.network.follow.FollowUp;
import org.tpopt.scan.network.follow.NetworkMatch;

/** The time slides of a run's follow-ups, scored. Follow-ups are known by their place in the run's list. */
final class TimeSlides {
    private final List<FollowUp> followUps;

    private final Scoring scoring;

    /** For each follow-up that has been asked for, the {@link Scoring.EventScore#capped} of each of its slides. */
    private final Map<Integer, double[]> stats = new ConcurrentHashMap<>();

    /** The mean number of slides among the follow-ups that had any; 0 if none had. */
    final double usual;

    TimeSlides(List<FollowUp> followUps, Scoring scoring) {
        this.followUps = followUps;
        this.scoring = scoring;
        usual = followUps.stream()
                .mapToInt(FollowUp::slides)
                .filter(count -> count > 0)
                .average()
                .orElse(0);
    }

    /** Scores them all now, on many threads. */
    void scoreAll(Compute compute) {
        compute.forEach(followUps.size(), this::stats);
    }

    private double[] stats(int index) {
        FollowUp followUp = followUps.get(index);
        return stats.computeIfAbsent(
                index,
                unused -> followUp.slid().stream()
                        .mapToDouble(networkMatch ->
                                scoring.score(followUp, networkMatch).capped())
                        .toArray());
    }

    /**
     * The rates of the slides whose times are all {@code kept}.
     *
     * @param seconds the coincident time that is kept
     * @param share of all coincident time that is kept
     */
    Rates rates(DoublePredicate kept, double seconds, double share) {
        List<Rates.NoiseEvent> noise = IntStream.range(0, followUps.size())
                .filter(i -> kept.test(followUps.get(i).candidate().time()))
                .boxed()
                .flatMap(i -> of(i, kept))
                .toList();
        // Each time that a candidate is slid to must be kept too. A candidate with no slide adds no time.
        double slid = followUps.stream()
                        .mapToDouble(one -> one.slides() == 0
                                ? 0
                                : Math.pow(share, one.others().size()))
                        .sum()
                / followUps.size();
        return Rates.of(noise, usual * seconds * slid);
    }

    /** How many of one follow-up's slides, to times that are {@code kept}, reach a stat. */
    double louder(int followUp, double stat, DoublePredicate kept) {
        return of(followUp, kept)
                .filter(slide -> slide.stat() >= stat)
                .mapToDouble(Rates.NoiseEvent::count)
                .sum();
    }

    /** A candidate near an edge has had fewer slides than most, and each of those counts for more. */
    private Stream<Rates.NoiseEvent> of(int followUp, DoublePredicate kept) {
        List<NetworkMatch> slid = followUps.get(followUp).slid();
        return IntStream.range(0, slid.size())
                .filter(i ->
                        slid.get(i).others().stream().mapToDouble(SnrPeak::time).allMatch(kept))
                .mapToObj(i -> new Rates.NoiseEvent(
                        stats(followUp)[i],
                        slid.get(i).weight() * usual / followUps.get(followUp).slides()));
    }
}

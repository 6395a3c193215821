package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;

/**
 * The times that a user wants searched. What lies outside the segments, or in a long veto, is left out as a gap is, and so
 * cannot spoil a PSD. A brief veto is only gated, which spares the margins that a gap would cost.
 *
 * @param segments empty if all times are wanted
 */
public record TimeSelection(Optional<List<Listed>> segments, List<Listed> vetoes) {
    public static final TimeSelection ALL = new TimeSelection(Optional.empty(), List.of());

    /** Some times of one instrument, or under the empty name of all. */
    public record Listed(String instrument, Interval times) {
        boolean isOf(String name) {
            return instrument.isEmpty() || instrument.equalsIgnoreCase(name);
        }
    }

    /** One instrument's, sorted and joined. */
    private record OwnTimes(Optional<List<Interval>> segments, List<Interval> vetoes) {}

    private OwnTimes ownTimes(String instrument) {
        return new OwnTimes(segments.map(all -> timesOf(instrument, all)), timesOf(instrument, vetoes));
    }

    /** Those of some listed times that are an instrument's. */
    private static List<Interval> timesOf(String instrument, List<Listed> all) {
        return Intervals.union(all.stream()
                .filter(one -> one.isOf(instrument))
                .map(Listed::times)
                .toList());
    }

    /** An instrument's vetoes that are briefer than some seconds. Those that touch count as one. */
    List<Interval> vetoesUnder(String instrument, double seconds) {
        return timesOf(instrument, vetoes).stream()
                .filter(veto -> veto.length() < seconds)
                .toList();
    }

    /**
     * The wanted parts of some stretches, each as a stretch of its own. Vetoes that are briefer than {@code brief} seconds stay in.
     *
     * @throws InputException if nothing is left
     */
    public List<Span> cut(List<Span> stretches, double brief, Progress progress) {
        if (equals(ALL)) {
            return stretches;
        }
        List<String> instruments =
                stretches.stream().map(Span::instrument).distinct().toList();
        vetoes.stream()
                .map(Listed::instrument)
                .distinct()
                .filter(name -> !name.isEmpty() && instruments.stream().noneMatch(name::equalsIgnoreCase))
                .forEach(name -> progress.note("Warning: a `veto` is of " + name + ", but the recordings are of "
                        + instruments + ", so it does nothing."));

        List<Span> parts = new ArrayList<>();
        double vetoed = 0;
        Map<String, OwnTimes> byInstrument = new HashMap<>();
        for (Span stretch : stretches) {
            OwnTimes own = byInstrument.computeIfAbsent(stretch.instrument(), this::ownTimes);
            List<Interval> whole = List.of(stretch.times());
            List<Interval> wanted = Intervals.intersection(
                    whole,
                    own.segments
                            .map(all -> Intervals.overlapping(all, stretch.times()))
                            .orElse(whole));
            List<Interval> near = Intervals.overlapping(own.vetoes, stretch.times());
            vetoed += Intervals.total(Intervals.intersection(wanted, near));
            List<Interval> lasting =
                    near.stream().filter(veto -> veto.length() >= brief).toList();
            Intervals.difference(wanted, lasting)
                    .forEach(times -> stretch.only(times).ifPresent(parts::add));
        }
        if (parts.isEmpty()) {
            Span first = stretches.get(0);
            throw new InputException(String.format(
                    Locale.ROOT,
                    "`segments` and `veto` leave nothing of the recordings. %s starts at %.1f: give times on that clock.",
                    first.location(),
                    first.times().start()));
        }
        if (!vetoes.isEmpty() && vetoed == 0) {
            progress.note("Warning: no `veto` lies in the times that are searched. Are they on the recordings' clock?");
        }
        instruments.stream()
                .filter(name ->
                        parts.stream().noneMatch(part -> part.instrument().equals(name)))
                .forEach(name -> progress.note("Warning: `segments` and `veto` leave nothing of " + name + "."));
        return parts;
    }
}

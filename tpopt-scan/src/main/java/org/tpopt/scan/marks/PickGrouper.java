package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Mark;
import org.tpopt.api.Pick;
import org.tpopt.api.Progress;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.output.Phrases;

/**
 * Tells which marks are of one signal.
 *
 * @param channels the names of the recording's
 * @param window the seconds of one
 */
record PickGrouper(List<String> channels, double window, LeftOutMarks leftOut, Progress progress) {
    /** Marks within this many windows are one signal, marked twice, unless their labels differ. */
    private static final double SAME_WINDOWS = 0.25;

    /** Fewer marks within a window of the next do not show whether they are so by chance. */
    private static final int FEWEST_COLLISIONS = 20;

    /** A pick that names no event is of the one before, if that has a pick within so many windows. */
    private static final double EVENT_GAP_WINDOWS = 4;

    /** The same for a later phase at a station that the event has: a far S wave comes long after the last P. */
    private static final double PHASE_GAP_WINDOWS = 20;

    /** Marks with no phase or event are picks if this share of their groups in time have several. Chance groups have fewer. */
    private static final double GROUPED_SHARE = 0.9;

    /** In order of time. Of two that are too close to be two signals, the first that was given stays. */
    List<MarkedSignal> signals(List<Pick> picks) {
        double same = collideByChance(picks) ? 0 : SAME_WINDOWS * window;
        NavigableMap<Double, List<MarkedSignal>> kept = new TreeMap<>();
        for (MarkedSignal signal : areOfStations(picks)
                ? events(picks)
                : picks.stream()
                        .map(pick -> new MarkedSignal(pick.mark(), List.of()))
                        .toList()) {
            Mark mark = signal.mark();
            if (kept.subMap(mark.time() - same, true, mark.time() + same, true).values().stream()
                    .flatMap(List::stream)
                    .anyMatch(
                            other -> signal.picks().isEmpty() ? mayBeOne(mark, other.mark()) : other.equals(signal))) {
                leftOut.add("within a quarter of the window of another", List.of(mark));
            } else {
                kept.computeIfAbsent(mark.time(), unused -> new ArrayList<>()).add(signal);
            }
        }
        return kept.values().stream().flatMap(List::stream).toList();
    }

    /** Signals that come at random are as often a little apart as very close. Those that were marked twice are only very close. */
    private boolean collideByChance(List<Pick> picks) {
        double[] times =
                picks.stream().mapToDouble(pick -> pick.mark().time()).sorted().toArray();
        double[] gaps = IntStream.range(1, times.length)
                .mapToDouble(i -> times[i] - times[i - 1])
                .filter(gap -> gap < window)
                .toArray();
        return gaps.length >= FEWEST_COLLISIONS && Quantiles.of(gaps, 0.5) > SAME_WINDOWS * window;
    }

    private static boolean mayBeOne(Mark one, Mark other) {
        return one.label().isEmpty() || other.label().isEmpty() || one.label().equals(other.label());
    }

    /** A sorted spike may name the channel in which it is largest. That is no pick: it is in the others too. */
    private boolean areOfStations(List<Pick> picks) {
        List<String> stations = picks.stream()
                .map(Pick::station)
                .filter(name -> !name.isEmpty())
                .distinct()
                .toList();
        if (stations.isEmpty()
                || (channels.size() == 1
                        && picks.stream().allMatch(pick -> pick.phase().isEmpty()))) {
            return false;
        }
        if (picks.stream()
                        .allMatch(pick -> pick.phase().isEmpty() && pick.event().isEmpty())
                && !comeTogether(picks)) {
            progress.note(
                    "The marks name channels, but no `phase` or `event`, and do not come in groups. So each is a whole signal, in all channels.");
            return false;
        }
        if (stations.stream().allMatch(station -> named(station).isEmpty())) {
            progress.note("Warning: the marks' stations (" + Channels.listed(stations)
                    + ") name none of the recordings' channels (" + Channels.listed(channels)
                    + "), so each mark is taken for a whole signal, in all channels.");
            return false;
        }
        return true;
    }

    /** Whether nearly all fall into groups of several, each with one label at most. */
    private boolean comeTogether(List<Pick> picks) {
        List<List<Pick>> events = byTime(picks.stream()
                .sorted(Comparator.comparingDouble(pick -> pick.mark().time()))
                .toList());
        long shared = events.stream()
                .filter(event -> event.size() > 1
                        && event.stream()
                                        .map(pick -> pick.mark().label())
                                        .filter(label -> !label.isEmpty())
                                        .distinct()
                                        .count()
                                < 2)
                .count();
        return shared >= GROUPED_SHARE * events.size();
    }

    /** Takes picks in order of time. Those of a swarm are interleaved, and each station has them in the order of their events. */
    private List<List<Pick>> byTime(List<Pick> picks) {
        List<List<Pick>> events = new ArrayList<>();
        for (Pick pick : picks) {
            int joined = events.size();
            for (int e = events.size() - 1;
                    e >= 0 && !has(events.get(e), pick) && isInReach(events.get(e), pick);
                    e--) {
                joined = e;
            }
            if (joined == events.size()) {
                events.add(new ArrayList<>());
            }
            events.get(joined).add(pick);
        }
        return events;
    }

    private List<Integer> named(String station) {
        return IntStream.range(0, channels.size())
                .filter(c -> station.isEmpty() || Stations.names(station, channels.get(c)))
                .boxed()
                .toList();
    }

    private List<MarkedSignal> events(List<Pick> picks) {
        Map<String, List<Pick>> events = new LinkedHashMap<>();
        List<Pick> loose = new ArrayList<>();
        for (Pick pick : picks.stream()
                .sorted(Comparator.comparingDouble(one -> one.mark().time()))
                .toList()) {
            if (named(pick.station()).isEmpty()) {
                leftOut.add("picks of " + pick.station() + ", which is not in the recordings", List.of(pick.mark()));
            } else if (!pick.event().isEmpty()) {
                events.computeIfAbsent(pick.event(), unused -> new ArrayList<>())
                        .add(pick);
            } else {
                loose.add(pick);
            }
        }
        List<List<Pick>> unnamed = byTime(loose);
        List<MarkedSignal> signals = Stream.concat(events.values().stream(), unnamed.stream())
                .map(this::signal)
                .toList();
        progress.note(Phrases.count(picks.size(), "pick") + " make " + Phrases.count(signals.size(), "event")
                + ", with up to "
                + Band.digits(
                        signals.stream()
                                .mapToDouble(MarkedSignal::moveout)
                                .max()
                                .orElse(0),
                        3) + " s from the first pick to the last."
                + (unnamed.size() > 1 ? " They were grouped by time: if that is wrong, add a column `event`." : ""));
        return signals;
    }

    private static boolean has(List<Pick> event, Pick pick) {
        return event.stream()
                .anyMatch(other ->
                        other.station().equals(pick.station()) && other.phase().equals(pick.phase()));
    }

    private boolean isInReach(List<Pick> event, Pick pick) {
        boolean laterPhase = !pick.phase().regionMatches(true, 0, "P", 0, 1)
                && event.stream().anyMatch(other -> other.station().equals(pick.station()));
        return pick.mark().time() - event.get(event.size() - 1).mark().time()
                <= window * (laterPhase ? PHASE_GAP_WINDOWS : EVENT_GAP_WINDOWS);
    }

    /** Takes picks in order of time. Of those of one channel and phase, the first counts. */
    private MarkedSignal signal(List<Pick> event) {
        double first = event.get(0).mark().time();
        Map<String, ChannelPick> windows = new LinkedHashMap<>();
        for (Pick pick : event) {
            int before = windows.size();
            named(pick.station())
                    .forEach(c -> windows.putIfAbsent(
                            c + " " + pick.phase(),
                            new ChannelPick(c, pick.phase(), pick.mark().time() - first)));
            if (windows.size() == before) {
                leftOut.add("a second pick of one event, station and phase", List.of(pick.mark()));
            }
        }
        String label = event.stream()
                .map(pick -> pick.mark().label())
                .filter(text -> !text.isEmpty())
                .findFirst()
                .orElse("");
        return new MarkedSignal(new Mark(first, label), List.copyOf(windows.values()));
    }
}

package org.tpopt.scan.follow;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.ConcurrentHashMap;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.Interruption;

/** Follows alerts into the other instruments, at their true times and in time slides. Safe for many threads. */
public final class Follower {
    /**
     * The alerts of a span share this many draws from each octave of their slides, up to the next number each.
     * A short recording's loudest slides all come from a few alerts, so a thin sample often misses them, and noise then looks significant.
     */
    private static final int SHARED_DRAWS = 120;

    private static final int MOST_SHARED_DRAWS = 8;

    private final BinnedFamily family;
    private final Lanes lanes;

    private record GeometryKey(List<String> instruments, OptionalDouble maxDelay) {}

    private final Map<GeometryKey, Geometry> geometries = new ConcurrentHashMap<>();

    public Follower(BinnedFamily family, Lanes lanes) {
        this.family = family;
        this.lanes = lanes;
    }

    /**
     * Takes instruments in order of name. An alert is followed only if its own and another are observing at its time.
     */
    public List<FollowUp> follow(List<Alert> alerts, List<Observing> instruments, OptionalDouble maxDelay, int slides) {
        int leastDraws = Math.min(MOST_SHARED_DRAWS, SHARED_DRAWS / Math.max(1, alerts.size()));
        return alerts.stream()
                .flatMap(alert -> pursuit(alert, instruments, maxDelay).stream())
                .map(pursuit -> pursuit.run(slides, leastDraws))
                .toList();
    }

    private Optional<Pursuit> pursuit(Alert alert, List<Observing> instruments, OptionalDouble maxDelay) {
        Interruption.check();
        List<Observing> present = instruments.stream()
                .filter(one -> one.covers(alert.time()))
                .sorted(Comparator.comparing(one -> !one.instrument.equals(alert.instrument())))
                .toList();
        List<String> names = present.stream().map(one -> one.instrument).toList();
        if (names.size() < 2 || !names.contains(alert.instrument())) {
            return Optional.empty();
        }
        Geometry geometry = geometries.computeIfAbsent(
                new GeometryKey(names, maxDelay), key -> Geometry.of(names, maxDelay, family.lag));
        return Optional.of(new Pursuit(family, lanes, alert, present, geometry));
    }
}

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
    private final BinnedFamily family;
    private final Lanes lanes;

    private record GeometryKey(List<String> instruments, OptionalDouble maxDelay) {}

    private final Map<GeometryKey, Geometry> geometries = new ConcurrentHashMap<>();

    public Follower(BinnedFamily family, Lanes lanes) {
        this.family = family;
        this.lanes = lanes;
    }

    /**
     * Takes instruments in order of name.
     *
     * @return empty unless the alert's own and another are observing at its time
     */
    public Optional<FollowUp> follow(Alert alert, List<Observing> instruments, OptionalDouble maxDelay, int slides) {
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
        return Optional.of(new Pursuit(family, lanes, alert, present, geometry).run(slides));
    }
}

package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Table;
import org.tpopt.scan.dsp.Quantiles;

/**
 * How often noise reaches each ranking statistic.
 *
 * @param stats rising
 * @param louder for each, the noise events that reach it, in all time slides together
 * @param seconds the time that those events were sought in, slides included
 */
public record Rates(double[] stats, double[] louder, double seconds) {
    /** A noise event that stands for {@code count} like it. */
    record NoiseEvent(double stat, double count) {}

    static Rates of(List<NoiseEvent> noise, double seconds) {
        List<NoiseEvent> sorted = noise.stream()
                .sorted(Comparator.comparingDouble(NoiseEvent::stat))
                .toList();
        double[] louder = sorted.stream().mapToDouble(NoiseEvent::count).toArray();
        for (int i = louder.length - 2; i >= 0; i--) {
            louder[i] += louder[i + 1];
        }
        return new Rates(sorted.stream().mapToDouble(NoiseEvent::stat).toArray(), louder, seconds);
    }

    /** Those of several runs together. */
    static Rates sum(List<Rates> runs) {
        List<NoiseEvent> noise = new ArrayList<>();
        for (Rates run : runs) {
            for (int i = 0; i < run.stats.length; i++) {
                noise.add(new NoiseEvent(
                        run.stats[i], run.louder[i] - (i + 1 < run.stats.length ? run.louder[i + 1] : 0)));
            }
        }
        return of(noise, runs.stream().mapToDouble(Rates::seconds).sum());
    }

    /** The false alarms a second from each stat up. */
    public Table table() {
        return new Table(
                List.of("stat", "far"),
                stats.length,
                IntStream.range(0, 2 * stats.length)
                        .mapToDouble(i -> i % 2 == 0 ? stats[i / 2] : far(louder(stats[i / 2])))
                        .toArray());
    }

    double louder(double stat) {
        int first = Quantiles.firstFrom(stats, stat);
        return first == stats.length ? 0 : louder[first];
    }

    /** False alarms a second. An event counts itself, so that its rate is never 0. */
    double far(double louder) {
        return (1 + louder) / seconds;
    }
}

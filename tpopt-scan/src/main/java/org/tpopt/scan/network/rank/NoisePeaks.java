package org.tpopt.scan.network.rank;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Some of one instrument's peaks, loudest first, as a sample of its noise. They keep their times, so that an event can be
 * judged without its own.
 *
 * @param weights how far each counts as noise: 1, or down to 0 if the other instruments bear it out as a signal
 */
record NoisePeaks(double[] times, double[] energies, double[] weights) {
    static final NoisePeaks NONE = of(List.of());

    record Peak(double time, double energy, double weight) {}

    static NoisePeaks of(List<Peak> peaks) {
        List<Peak> sorted = peaks.stream()
                .filter(peak -> peak.weight > 0)
                .sorted(Comparator.comparingDouble(peak -> -peak.energy))
                .toList();
        return new NoisePeaks(
                sorted.stream().mapToDouble(Peak::time).toArray(),
                sorted.stream().mapToDouble(Peak::energy).toArray(),
                sorted.stream().mapToDouble(Peak::weight).toArray());
    }

    static NoisePeaks join(Stream<NoisePeaks> runs) {
        return of(runs.flatMap(run -> IntStream.range(0, run.times.length)
                        .mapToObj(i -> new Peak(run.times[i], run.energies[i], run.weights[i])))
                .toList());
    }

    double count() {
        return Arrays.stream(weights).sum();
    }

    double countOver(double energy) {
        return Arrays.stream(select(weights, i -> energies[i] > energy)).sum();
    }

    /** The ranks, from 0, of those among the {@code loudest} that lie within some seconds of a time. */
    List<Integer> near(double time, double seconds, int loudest) {
        return IntStream.range(0, Math.min(loudest, times.length))
                .filter(i -> Math.abs(times[i] - time) <= seconds)
                .boxed()
                .toList();
    }

    NoisePeaks without(List<Integer> ranks) {
        IntPredicate kept = i -> !ranks.contains(i);
        return new NoisePeaks(select(times, kept), select(energies, kept), select(weights, kept));
    }

    /**
     * The energy that {@code louder} peaks reach, of which there are at least as many. It is the mean over the last unit
     * of weight before that count, and so moves smoothly with the weights.
     */
    double energyOfRank(int louder) {
        double sum = 0;
        double passed = 0;
        for (int i = 0; i < weights.length && passed < louder; passed += weights[i++]) {
            sum += energies[i] * Math.max(0, Math.min(louder, passed + weights[i]) - Math.max(louder - 1, passed));
        }
        return sum;
    }

    private static double[] select(double[] values, IntPredicate kept) {
        return IntStream.range(0, values.length)
                .filter(kept)
                .mapToDouble(i -> values[i])
                .toArray();
    }
}

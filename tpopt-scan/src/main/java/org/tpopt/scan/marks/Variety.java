package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Quantiles;

/**
 * How far signals like a template stray from it.
 *
 * @param smallest the amplitude of a small one, as {@code largest} is of a large one
 * @param leastLikeness one whose correlation with it, noise apart, is under this does not get its label
 * @param trend the usual amplitude at the mean, and then its change with each coordinate: a unit that drifts away also fades
 * @param scatter the standard deviation of amplitudes about that trend
 */
record Variety(double smallest, double largest, double leastLikeness, double[] trend, double scatter) {
    /** Later signals scatter by this much more than the marked ones. */
    private static final double SPARE_SCATTER = 0.03;

    /** Of Student's distribution of the amplitudes. Few, since a signal on top of another has a poor one. */
    private static final double DEGREES_OF_FREEDOM = 4;

    static final Variety NONE = of(new double[] {1}, List.of());

    /** That of some amplitudes, but for a twentieth at each end. Takes each direction's coordinates, which must be uncorrelated. */
    static Variety of(double[] amplitudes, List<double[]> coordinates) {
        double[] trend = new double[1 + coordinates.size()];
        trend[0] = Arrays.stream(amplitudes).average().orElseThrow();
        double[] left =
                Arrays.stream(amplitudes).map(amplitude -> amplitude - trend[0]).toArray();
        for (int j = 1; j < trend.length; j++) {
            double[] own = coordinates.get(j - 1);
            double slope = IntStream.range(0, own.length)
                            .mapToDouble(i -> own[i] * left[i])
                            .sum()
                    / Arrays.stream(own).map(y -> y * y).sum();
            Arrays.setAll(left, i -> left[i] - slope * own[i]);
            trend[j] = slope;
        }
        return new Variety(
                Math.min(1, Quantiles.of(amplitudes, 0.05)),
                Math.max(1, Quantiles.of(amplitudes, 0.95)),
                0,
                trend,
                Math.sqrt(Arrays.stream(left)
                                .map(error -> error * error)
                                .average()
                                .orElseThrow())
                        + SPARE_SCATTER);
    }

    Variety withLeastLikeness(double least) {
        return new Variety(smallest, largest, least, trend, scatter);
    }

    /** Minus twice the log prior of an amplitude, from 0 for the likeliest that any may have. Takes the weights of the basis. */
    double surprise(double amplitude, double[] weights) {
        double error = amplitude;
        for (int j = 0; j < trend.length; j++) {
            error -= trend[j] * weights[j];
        }
        return (DEGREES_OF_FREEDOM + 1) * Math.log1p(error * error / (DEGREES_OF_FREEDOM * scatter * scatter))
                + 2 * Math.log(scatter / SPARE_SCATTER);
    }

    /** As a model's file holds it. */
    double[] numbers() {
        return DoubleStream.concat(DoubleStream.of(smallest, largest, leastLikeness, scatter), Arrays.stream(trend))
                .toArray();
    }

    /** Empty unless the numbers are those of a template with so many directions. */
    static Optional<Variety> ofNumbers(double[] numbers, int directions) {
        return numbers.length == 5 + directions && Arrays.stream(numbers).allMatch(Double::isFinite) && numbers[3] > 0
                ? Optional.of(new Variety(
                        numbers[0], numbers[1], numbers[2], Arrays.copyOfRange(numbers, 4, numbers.length), numbers[3]))
                : Optional.empty();
    }
}

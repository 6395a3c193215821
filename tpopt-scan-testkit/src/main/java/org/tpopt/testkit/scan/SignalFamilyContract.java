package org.tpopt.testkit.scan;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.tpopt.analytic.Family;
import org.tpopt.scan.spi.SignalFamily;
import org.tpopt.testkit.ProviderContract;

/** The tests that every {@link SignalFamily} passes. */
public abstract class SignalFamilyContract extends ProviderContract<SignalFamily> {
    private static final int POINTS = 20;

    /** Of the central differences, as a share of each parameter's range. */
    private static final double STEP = 1e-7;

    protected SignalFamilyContract() {
        super(SignalFamily.class);
    }

    @Test
    void namesAndBoundsEachParameterAndHasAClock() {
        double[] lower = formula().lower();
        double[] upper = formula().upper();
        assertThat(provider().parameters())
                .isNotEmpty()
                .doesNotHaveDuplicates()
                .hasSize(lower.length)
                .hasSize(upper.length);
        for (int j = 0; j < lower.length; j++) {
            assertThat(upper[j] - lower[j])
                    .as("the range of %s", provider().parameters().get(j))
                    .isFinite()
                    .isNotNegative();
        }
        assertThat(provider().sampleRate(options())).isFinite().isPositive();
    }

    @Test
    void givesFiniteSignalsOfOneLengthThatHaveEndedByTheirLastSample() {
        Family formula = formula();
        int length = formula.signal(formula.lower()).length;
        for (double[] point : points(formula)) {
            double[] signal = formula.signal(point);
            String where = "the signal at " + Arrays.toString(point);
            assertThat(signal).as(where).hasSize(length);
            assertThat(norm(signal)).as(where).isFinite().isPositive();
            assertThat(norm(Arrays.copyOfRange(signal, length - 1 - length / 50, length)))
                    .as("the end of " + where)
                    .isLessThan(0.1 * norm(signal));
        }
    }

    @Test
    void hasDerivativesThatAgreeWithCentralDifferences() {
        Family formula = formula();
        for (double[] point : points(formula)) {
            double[][] jacobian = formula.jacobian(point);
            assertThat(jacobian.length).as("the rows of the Jacobian").isEqualTo(point.length);
            for (int j = 0; j < point.length; j++) {
                double step = STEP * (formula.upper()[j] - formula.lower()[j]);
                if (step > 0) {
                    double[] change =
                            difference(formula.signal(moved(point, j, step)), formula.signal(moved(point, j, -step)));
                    double[] predicted = Arrays.stream(jacobian[j])
                            .map(slope -> 2 * step * slope)
                            .toArray();
                    assertThat(norm(difference(change, predicted)))
                            .as(
                                    "the error of the derivative by %s at %s",
                                    provider().parameters().get(j), Arrays.toString(point))
                            .isLessThanOrEqualTo(0.01 * norm(change) + 1e-12 * norm(formula.signal(point)));
                }
            }
        }
    }

    @Test
    void leavesItsArgumentAloneAndGivesTheSameOnManyThreads() {
        Family shared = formula();
        List<double[]> points = points(shared);
        assertThat(points.parallelStream().map(shared::signal).toArray())
                .isEqualTo(points(shared).stream()
                        .map(point -> formula().signal(point))
                        .toArray());
        assertThat(points.parallelStream().map(shared::jacobian).toArray())
                .isEqualTo(points(shared).stream()
                        .map(point -> formula().jacobian(point))
                        .toArray());
        assertThat(points.toArray()).isEqualTo(points(shared).toArray());
    }

    private Family formula() {
        return provider().formula(options());
    }

    /** Two corners of the box, and some points within it. */
    private static List<double[]> points(Family formula) {
        double[] lower = formula.lower();
        double[] upper = formula.upper();
        SplittableRandom random = new SplittableRandom(1);
        Stream<double[]> within = Stream.generate(() -> IntStream.range(0, lower.length)
                .mapToDouble(j -> lower[j] + random.nextDouble() * (upper[j] - lower[j]))
                .toArray());
        return Stream.concat(Stream.of(lower.clone(), upper.clone()), within.limit(POINTS))
                .toList();
    }

    private static double[] moved(double[] point, int parameter, double step) {
        double[] moved = point.clone();
        moved[parameter] += step;
        return moved;
    }

    private static double[] difference(double[] one, double[] other) {
        assertThat(other).hasSameSizeAs(one);
        return IntStream.range(0, one.length)
                .mapToDouble(i -> one[i] - other[i])
                .toArray();
    }

    private static double norm(double[] values) {
        return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
    }
}

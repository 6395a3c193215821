package org.tpopt.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.Kernel;

/** The tests that every {@link Kernel} passes. */
public abstract class KernelContract extends ProviderContract<Kernel> {
    private static final int POINTS = 200;

    protected KernelContract() {
        super(Kernel.class);
    }

    @Test
    void startsAtOneAndNeverRisesOrGoesNegative() {
        Kernel.Profile profile = provider().profile(options());
        assertThat(profile.weight(0)).isEqualTo(1);
        assertThat(profile.slope(0)).isFinite();
        double previous = 1;
        for (int i = 1; i <= 2 * POINTS; i++) {
            double weight = profile.weight(reach(profile) * i / POINTS);
            assertThat(weight).isBetween(0.0, previous);
            previous = weight;
        }
        assertThat(previous).isLessThan(1);
    }

    @Test
    void isPositiveInsideItsSupportAndZeroBeyond() {
        Kernel.Profile profile = provider().profile(options());
        assertThat(profile.support()).isPositive();
        assertThat(profile.weight(0.99 * reach(profile))).isPositive();
        if (Double.isFinite(profile.support())) {
            for (double u : new double[] {profile.support(), 2 * profile.support(), Double.MAX_VALUE}) {
                assertThat(profile.weight(u)).isCloseTo(0, within(0.0));
                assertThat(profile.slope(u)).isCloseTo(0, within(0.0));
            }
        }
    }

    @Test
    void slopeIsTheDerivativeOfTheWeight() {
        Kernel.Profile profile = provider().profile(options());
        double step = 1e-7 * reach(profile);
        for (int i = 0; i < POINTS; i++) {
            double u = reach(profile) * (i + 0.5) / POINTS;
            double difference = (profile.weight(u + step) - profile.weight(u - step)) / (2 * step);
            assertThat(profile.slope(u))
                    .as("the slope at %s", u)
                    .isCloseTo(difference, within(1e-4 * Math.abs(difference) + 1e-7));
        }
    }

    private static double reach(Kernel.Profile profile) {
        return Math.min(profile.support(), 30);
    }
}

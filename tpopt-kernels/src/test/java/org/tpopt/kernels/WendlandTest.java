package org.tpopt.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.Kernel;
import org.tpopt.api.Options;
import org.tpopt.testkit.KernelContract;

class WendlandTest extends KernelContract {
    @Override
    protected Kernel provider() {
        return new Wendland();
    }

    @Test
    void isThreeSixteenthsHalfwayOut() {
        Kernel.Profile profile = provider().profile(Options.none());
        assertThat(profile.weight(profile.support() / 4)).isCloseTo(3.0 / 16, within(1e-12));
    }
}

package org.tpopt.kernels;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.tpopt.api.Kernel;
import org.tpopt.api.Options;
import org.tpopt.testkit.KernelContract;

class RbfTest extends KernelContract {
    @Override
    protected Kernel provider() {
        return new Rbf();
    }

    @Test
    void isAGaussianUpToTheCutoff() {
        Kernel.Profile profile = provider().profile(Options.none().with("cutoff", 2));
        assertThat(profile.weight(Math.log(4))).isCloseTo(0.25, within(1e-12));
        assertThat(profile.weight(2.1)).isZero();
    }
}

package org.tpopt.kernels;

import java.util.List;
import org.tpopt.api.Kernel;
import org.tpopt.api.Option;
import org.tpopt.api.Options;

/**
 * The paper's truncated radial basis function (section 4): exp(-u), with u = lambda |a - b|^2, and zero from a cut-off.
 * The default cut-off is a round value, at which the weight has fallen to about 1e-4.
 */
public final class Rbf implements Kernel {
    private static final Option<Double> CUTOFF = Option.real(
                    "cutoff", "the sharpness times squared distance from which the weight is zero", 0.1, 700)
            .withDefault(9.0);

    @Override
    public String name() {
        return "rbf";
    }

    @Override
    public String description() {
        return "Truncated Gaussian radial basis function";
    }

    @Override
    public List<Option<?>> options() {
        return List.of(CUTOFF);
    }

    @Override
    public Profile profile(Options options) {
        return new Truncated(options.get(CUTOFF));
    }

    private record Truncated(double support) implements Profile {
        @Override
        public double weight(double u) {
            return u < support ? Math.exp(-u) : 0;
        }

        @Override
        public double slope(double u) {
            return -weight(u);
        }
    }
}

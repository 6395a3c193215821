package org.tpopt.kernels;

import org.tpopt.api.Kernel;
import org.tpopt.api.Options;

/** Wendland's (1 - r)^4 (4r + 1), which reaches zero with no jump in its value or its first two derivatives. */
public final class Wendland implements Kernel {
    /** With r^2 = u / 10 it falls from its peak as exp(-u) does, so that a sharpness means the same for both. */
    private static final double SUPPORT = 10;

    @Override
    public String name() {
        return "wendland";
    }

    @Override
    public String description() {
        return "Wendland's polynomial, which reaches zero smoothly";
    }

    @Override
    public Profile profile(Options options) {
        return new Polynomial();
    }

    private record Polynomial() implements Profile {
        @Override
        public double weight(double u) {
            double rest = rest(u);
            return rest * rest * rest * rest * (5 - 4 * rest);
        }

        @Override
        public double slope(double u) {
            double rest = rest(u);
            return -10 * rest * rest * rest / SUPPORT;
        }

        @Override
        public double support() {
            return SUPPORT;
        }

        /** 1 - r, or 0 beyond the support. */
        private static double rest(double u) {
            return Math.max(0, 1 - Math.sqrt(u / SUPPORT));
        }
    }
}

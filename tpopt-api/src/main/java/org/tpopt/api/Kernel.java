package org.tpopt.api;

/** A radial interpolation kernel: the weight of two points a and b is k(u), where u = sharpness x |a - b|^2. */
public interface Kernel extends Provider {
    Profile profile(Options options);

    /** The function k, for u of 0 or more. It starts at k(0) = 1, never rises, and is never negative. */
    interface Profile {
        double weight(double u);

        /** The derivative dk/du. */
        double slope(double u);

        /** The u from which the weight is zero; infinite if there is none. */
        double support();
    }
}

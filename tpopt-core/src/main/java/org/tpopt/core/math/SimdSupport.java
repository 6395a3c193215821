package org.tpopt.core.math;

import java.util.Optional;

/** Decides whether the Vector API can be used, without touching it unless it is present. */
public final class SimdSupport {
    private static final int MIN_BITS = 128;

    private SimdSupport() {}

    /** Why SIMD cannot be used in this JVM, and the remedy; empty if it can. */
    public static Optional<String> obstacle() {
        if (ModuleLayer.boot().findModule("jdk.incubator.vector").isEmpty()) {
            return Optional.of("the Vector API is not loaded; start Java with --add-modules jdk.incubator.vector");
        }
        if (bits() < MIN_BITS) {
            return Optional.of("this processor has no vectors of " + MIN_BITS + " bits");
        }
        return Optional.empty();
    }

    /** The width of a vector. Call it only where the Vector API is loaded. */
    public static int bits() {
        return SimdArithmetic.bits();
    }
}

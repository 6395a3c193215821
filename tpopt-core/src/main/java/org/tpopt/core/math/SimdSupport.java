package org.tpopt.core.math;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.lang.management.ManagementFactory;
import java.util.Optional;

/** Decides, once, whether the Vector API can be used. It is not touched unless it is present. */
public final class SimdSupport {
    private static final String MODULE = "jdk.incubator.vector";

    /** The floats in vectors of 128 and of 512 bits, between which the loops are written. */
    private static final int LEAST_LANES = 4;

    private static final int MOST_LANES = 16;
    /** Plain Java works on this many at a time. */
    private static final int PLAIN_LANES = 8;

    private static final Optional<String> OBSTACLE = findObstacle();

    private SimdSupport() {}

    /** Why SIMD cannot be used in this JVM, and the remedy; empty if it can. */
    public static Optional<String> obstacle() {
        return OBSTACLE;
    }

    /** The floats in a vector. */
    public static int lanes() {
        return OBSTACLE.isEmpty() ? SimdArithmetic.LANES : PLAIN_LANES;
    }

    private static Optional<String> findObstacle() {
        if (ModuleLayer.boot().findModule(MODULE).isEmpty() && !loadLate()) {
            return Optional.of("the Vector API is not loaded; start Java with --add-modules " + MODULE);
        }
        String mode = System.getProperty("java.vm.info", "");
        if (mode.contains("interpreted") || mode.contains("emulated-client")) {
            return Optional.of("Java's optimising compiler is off; start it without -Xint or -XX:TieredStopAtLevel");
        }
        int lanes = SimdArithmetic.LANES;
        if (lanes < LEAST_LANES || lanes > MOST_LANES) {
            return Optional.of("this processor's vectors have " + Float.SIZE * lanes + " bits, not 128 to 512");
        }
        if (lanes == LEAST_LANES && !fusesMultiplyAdd()) {
            return Optional.of("this processor has no fused multiply-add");
        }
        return Optional.empty();
    }

    /**
     * Loads the Vector API into a running JVM, as Java's own tools load a module. Naming an incubating module at
     * start-up instead is no faster, prints a warning and turns off ahead-of-time class linking. Only a JVM that
     * exports the JDK's internal package to us, as the launchers do, allows it.
     */
    private static boolean loadLate() {
        try {
            Object module = Class.forName("jdk.internal.module.Modules")
                    .getMethod("loadModule", String.class)
                    .invoke(null, MODULE);
            SimdSupport.class.getModule().addReads((Module) module);
            return true;
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }

    /**
     * Java emulates a missing fused multiply-add thousands of times more slowly. Only old x86 processors lack it, and
     * none of those has wide vectors, so others are spared the time that asking takes.
     */
    private static boolean fusesMultiplyAdd() {
        String processor = System.getProperty("os.arch", "");
        if (!processor.equals("amd64") && !processor.equals("x86_64")) {
            return true;
        }
        try {
            return Boolean.parseBoolean(ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                    .getVMOption("UseFMA")
                    .getValue());
        } catch (IllegalArgumentException e) {
            // Only HotSpot has this option, and no other JVM is known to compile the Vector API well.
            return false;
        }
    }
}

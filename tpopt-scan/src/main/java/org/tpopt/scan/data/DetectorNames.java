package org.tpopt.scan.data;

import java.util.Locale;

/** The names of gravitational-wave detectors, which users write in any case. */
public final class DetectorNames {
    private DetectorNames() {}

    /** {@code h1} is {@code H1}. Any name that is no detector's stays as it is. */
    public static String spelt(String name) {
        return name.matches("(?i)H1|H2|L1|V1|K1|G1|I1") ? name.toUpperCase(Locale.ROOT) : name;
    }
}

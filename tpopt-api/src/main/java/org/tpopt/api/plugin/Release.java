package org.tpopt.api.plugin;

/** What this release of TpopT calls itself. */
public final class Release {
    /** As in the pom. It does not tell two builds apart, so no stored result is keyed by it. */
    public static final String VERSION = "0.1.0";

    private Release() {}
}

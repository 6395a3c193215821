package org.tpopt.scan.marks;

import java.util.Locale;

/**
 * Where one channel has a window of a signal.
 *
 * @param phase such as P or S; may be empty
 * @param delay seconds after the signal's first pick
 */
record ChannelPick(int channel, String phase, double delay) {
    /** P for such phases as Pg, and S for Sn; empty for any other. */
    static String wave(String phase) {
        return phase.matches("(?is)[PS].*") ? phase.substring(0, 1).toUpperCase(Locale.ROOT) : "";
    }
}

package org.tpopt.signals.array;

import java.util.List;

/** Names in a message, cut short where there are many. */
public final class Listing {
    private static final int SHOWN = 8;

    private Listing() {}

    public static String of(List<String> names) {
        String shown = String.join(", ", names.subList(0, Math.min(SHOWN, names.size())));
        return names.size() > SHOWN ? shown + " and " + (names.size() - SHOWN) + " more" : shown;
    }
}

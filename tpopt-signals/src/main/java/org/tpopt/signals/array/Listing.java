package org.tpopt.signals.array;

import java.util.Comparator;
import java.util.List;

/** Orders names, and shows them in messages. */
public final class Listing {
    /** Compares runs of digits by their value, so that {@code wave2} comes before {@code wave10}. */
    public static final Comparator<String> NATURAL_ORDER =
            Comparator.comparing(Listing::padded).thenComparing(Comparator.naturalOrder());

    private static final int SHOWN = 8;
    private static final int DIGITS = 20;

    private Listing() {}

    /** The first few names, and how many are left out. */
    public static String of(List<String> names) {
        String shown = String.join(", ", names.subList(0, Math.min(SHOWN, names.size())));
        return names.size() > SHOWN ? shown + " and " + (names.size() - SHOWN) + " more" : shown;
    }

    private static String padded(String name) {
        StringBuilder padded = new StringBuilder();
        int at = 0;
        while (at < name.length()) {
            int end = at;
            while (end < name.length() && Character.isDigit(name.charAt(end))) {
                end++;
            }
            if (end == at) {
                end++;
            } else {
                padded.append("0".repeat(Math.max(0, DIGITS - (end - at))));
            }
            padded.append(name, at, end);
            at = end;
        }
        return padded.toString();
    }
}

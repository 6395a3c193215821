package org.tpopt.scan.data;

/**
 * The {@code index}-th recording of an input, and where it lies in time.
 *
 * @param instrument the name by which it is joined to others
 * @param channel the input's own name for it
 */
record PlacedRecording(
        String instrument,
        String channel,
        String location,
        int index,
        String fingerprint,
        double start,
        double rate,
        long length) {
    double end() {
        return start + length / rate;
    }

    PlacedRecording renamed(String name) {
        return new PlacedRecording(name, channel, location, index, fingerprint, start, rate, length);
    }

    /** The samples by which it begins after another ends. They are negative if the two overlap. */
    double samplesAfter(PlacedRecording earlier) {
        return (start - earlier.start) * earlier.rate - (double) earlier.length;
    }
}

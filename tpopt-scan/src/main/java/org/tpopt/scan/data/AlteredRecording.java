package org.tpopt.scan.data;

import org.tpopt.api.Recording;

/** A recording that has another's name and times, and changes its samples. It leaves that one open. */
abstract class AlteredRecording implements Recording {
    final Recording whole;

    AlteredRecording(Recording whole) {
        this.whole = whole;
    }

    @Override
    public String detector() {
        return whole.detector();
    }

    @Override
    public double start() {
        return whole.start();
    }

    @Override
    public double rate() {
        return whole.rate();
    }

    @Override
    public long length() {
        return whole.length();
    }

    @Override
    public void close() {}
}

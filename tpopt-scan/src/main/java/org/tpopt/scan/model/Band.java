package org.tpopt.scan.model;

/** A range of frequencies, in hertz. */
public record Band(double low, double high) {
    /** The part of this band that is at or below {@code limit} hertz. */
    public Band upTo(double limit) {
        return new Band(low, Math.min(high, limit));
    }
}

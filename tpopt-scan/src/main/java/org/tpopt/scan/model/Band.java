package org.tpopt.scan.model;

import java.util.Arrays;
import org.tpopt.api.InputException;

/** A range of frequencies, in hertz. */
public record Band(double low, double high) {
    /** The part of this band that is at or below {@code limit} hertz. */
    public Band upTo(double limit) {
        return new Band(low, Math.min(high, limit));
    }

    /** A reference spectrum's weights in this band, over the largest of them, so that they fit a float in any unit. */
    public double[] scaledToOne(double[] weights) {
        double largest = Arrays.stream(weights).max().orElseThrow();
        if (largest == 0) {
            throw new InputException("The reference spectrum has no values from " + low + " to " + high
                    + " Hz. Give one that covers the examples' band.");
        }
        return Arrays.stream(weights).map(weight -> weight / largest).toArray();
    }
}

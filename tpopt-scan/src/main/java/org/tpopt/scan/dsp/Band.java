package org.tpopt.scan.dsp;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.tpopt.api.InputException;

/** A range of frequencies, in hertz. */
public record Band(double low, double high) {
    /** No limit. */
    public static final Band ALL = new Band(0, Double.POSITIVE_INFINITY);

    public boolean contains(double frequency) {
        return frequency >= low && frequency <= high;
    }

    /** The part of this band that is in another. Its top is under its bottom if there is none. */
    public Band within(Band other) {
        return new Band(Math.max(low, other.low), Math.min(high, other.high));
    }

    /** A frequency to three digits, with its unit. */
    public static String hertz(double frequency) {
        return digits(frequency, 3) + " Hz";
    }

    @Override
    public String toString() {
        return digits(low, 3) + " to " + hertz(high);
    }

    /** A number to so many digits, with no exponent. */
    public static String digits(double number, int count) {
        return Double.isFinite(number)
                ? new BigDecimal(number)
                        .round(new MathContext(count))
                        .stripTrailingZeros()
                        .toPlainString()
                : Double.toString(number);
    }

    /** The part of this band that is at or below {@code limit} hertz. */
    public Band upTo(double limit) {
        return new Band(low, Math.min(high, limit));
    }

    /** A reference PSD's weights in this band, over the largest of them, so that they fit a float in any unit. */
    public double[] scaledToOne(double[] weights) {
        double largest = Arrays.stream(weights).max().orElseThrow();
        if (largest == 0) {
            throw new InputException("The reference spectrum has no values from " + low + " to " + high
                    + " Hz. Give one that covers the examples' band.");
        }
        return Arrays.stream(weights).map(weight -> weight / largest).toArray();
    }
}

package org.tpopt.core.io;

import java.math.BigDecimal;
import org.tpopt.api.InputException;

/** Checks the numbers of settings. */
public final class Ranges {
    private Ranges() {}

    /** Refuses a value outside the range, NaN included. */
    public static double check(String setting, double value, double least, double greatest) {
        if (!(value >= least && value <= greatest)) {
            throw new InputException("`" + setting + "` is " + plain(value) + ", but must be from " + plain(least)
                    + " to " + plain(greatest) + ".");
        }
        return value;
    }

    private static String plain(double value) {
        return value == 0
                ? "0"
                : Double.isFinite(value) && Math.abs(value) < 1e15 && Math.abs(value) > 1e-15
                        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                        : Double.toString(value);
    }
}

package org.tpopt.cli.scan;

import java.math.BigDecimal;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;

/** Checks the numbers of options. */
final class Ranges {
    private Ranges() {}

    /** Refuses a value outside the range, NaN included. */
    static double check(String option, double value, double least, double greatest) {
        if (!(value >= least && value <= greatest)) {
            throw new InputException(option + " is " + plain(value) + ", but must be from " + plain(least) + " to "
                    + plain(greatest) + ".");
        }
        return value;
    }

    static OptionalDouble checkIfGiven(String option, @Nullable Double value, double least, double greatest) {
        return value == null ? OptionalDouble.empty() : OptionalDouble.of(check(option, value, least, greatest));
    }

    private static String plain(double value) {
        return Double.isFinite(value) && Math.abs(value) < 1e15 && Math.abs(value) > 1e-15
                ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
                : Double.toString(value);
    }
}

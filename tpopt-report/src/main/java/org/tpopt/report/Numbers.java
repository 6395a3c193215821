package org.tpopt.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;

/** Numbers as text, the same in every locale. */
public final class Numbers {
    private Numbers() {}

    /** At most this many significant digits, with no exponent and no trailing zeros; empty if not finite. */
    public static String significant(double value, int digits) {
        return Double.isFinite(value)
                ? new BigDecimal(value, new MathContext(digits))
                        .stripTrailingZeros()
                        .toPlainString()
                : "";
    }

    /** Enough digits for a setting or a result in a file. */
    public static String plain(double value) {
        return significant(value, 7);
    }

    /** Exactly this many decimals, with no separator of thousands, and far faster than a formatter. */
    public static String decimals(double value, int decimals) {
        return Double.isFinite(value)
                ? BigDecimal.valueOf(value)
                        .setScale(decimals, RoundingMode.HALF_EVEN)
                        .toPlainString()
                : Double.toString(value);
    }

    /** For people to read: thousands are separated by commas. */
    public static String fixed(double value, int decimals) {
        return String.format(Locale.ROOT, "%,." + decimals + "f", value);
    }
}

package org.tpopt.scan.marks;

import java.util.OptionalDouble;

/**
 * The ways, each with a formula, in which a signal may differ from its marked ones. Each is 0 for none, and empty if it is to
 * be learnt.
 *
 * @param stretch the most by which it may be longer or shorter, as a share of its length
 * @param shift the most hertz by which all its frequencies may be higher or lower
 * @param lag the most seconds by which a station may be early or late
 */
public record Deformations(OptionalDouble stretch, OptionalDouble shift, OptionalDouble lag) {
    /** All are learnt. */
    public static final Deformations LEARNT =
            new Deformations(OptionalDouble.empty(), OptionalDouble.empty(), OptionalDouble.empty());
}

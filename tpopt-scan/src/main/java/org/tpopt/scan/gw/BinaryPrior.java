package org.tpopt.scan.gw;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.tpopt.scan.dsp.Quantiles;

/**
 * The prior of a posterior: even in both masses, over the range that a model's examples have. A spin is the part along the orbit's
 * axis of one that points anywhere, and has any size up to the examples' largest.
 *
 * @param starSpin the largest spin of a body under {@link SourcePosterior#NEUTRON_STAR_MASS}, and {@code holeSpin} that of any other
 */
record BinaryPrior(
        double leastMass, double mostMass, double mostTotal, double mostRatio, double starSpin, double holeSpin) {
    /** A family whose spins are all under this has none. */
    private static final double NO_SPIN = 1e-6;

    /** The density has no bound at equal masses and at no spin. It is cut off this near to those. */
    private static final double NEAR_SHARE = 1e-3;

    /**
     * Samples crowd against a limit if their 5% quantile is nearer to it than this share of the way on to their median. That is 1/9 where the
     * density is level up to the limit, and 0.4 for a Gaussian that is cut two standard deviations out.
     */
    private static final double CROWDED_SHARE = 0.15;

    static BinaryPrior over(List<Binary> examples) {
        ToDoubleFunction<ToDoubleFunction<Binary>> most =
                value -> examples.stream().mapToDouble(value).max().orElseThrow();
        Function<Boolean, ToDoubleFunction<Binary>> spin = ofStars -> one -> Math.max(
                isStar(one.mass1()) == ofStars ? Math.abs(one.spin1()) : 0,
                isStar(one.mass2()) == ofStars ? Math.abs(one.spin2()) : 0);
        return new BinaryPrior(
                -most.applyAsDouble(one -> -one.mass2()),
                most.applyAsDouble(Binary::mass1),
                most.applyAsDouble(one -> one.mass1() + one.mass2()),
                most.applyAsDouble(one -> one.mass1() / one.mass2()),
                most.applyAsDouble(spin.apply(true)),
                most.applyAsDouble(spin.apply(false)));
    }

    /** In the {@link Binary#variables}, up to a constant. There dm1 dm2 = M^3 eta^2 / (m1 - m2) d(log chirp mass) d(1 / eta). */
    double logDensity(double[] variables) {
        Binary binary = Binary.of(variables);
        double total = binary.mass1() + binary.mass2();
        if (variables[1] < Binary.EQUAL_MASSES
                || binary.mass2() < leastMass
                || binary.mass1() > mostMass
                || total > mostTotal
                || binary.mass1() > mostRatio * binary.mass2()) {
            return Double.NEGATIVE_INFINITY;
        }
        double difference = Math.max(NEAR_SHARE, (binary.mass1() - binary.mass2()) / total);
        return Math.log(Math.pow(total / variables[1], 2)
                / difference
                * spinDensity(binary.spin1(), mostSpin(binary.mass1()))
                * spinDensity(binary.spin2(), mostSpin(binary.mass2())));
    }

    /** The variables of a binary in the prior that is near one, which may lie a little outside, with a slight scatter in each. */
    double[] near(Binary binary, SplittableRandom random) {
        DoubleSupplier inward = () -> 1 - NEAR_SHARE * random.nextDouble(0.1, 1);
        double[] variables = binary.variables();
        variables[1] = Math.max(
                Binary.EQUAL_MASSES / inward.getAsDouble(),
                Math.min(variables[1], (mostRatio + 2 + 1 / mostRatio) * inward.getAsDouble()));
        // Equal masses are the likeliest to be within the range.
        while (variables[1] > Binary.EQUAL_MASSES * (1 + NEAR_SHARE)
                && (Binary.of(variables).mass2() < leastMass
                        || Binary.of(variables).mass1() > mostMass)) {
            variables[1] = Binary.EQUAL_MASSES + 0.9 * (variables[1] - Binary.EQUAL_MASSES);
        }
        Binary within = Binary.of(variables);
        double[] limits = {mostSpin(within.mass1()), mostSpin(within.mass2())};
        for (int body = 0; body < 2; body++) {
            double limit = 0.95 * limits[body];
            variables[2 + body] = Math.max(-limit, Math.min(limit, variables[2 + body]))
                    + 10 * NEAR_SHARE * limit * random.nextDouble(-1, 1);
        }
        return variables;
    }

    /** Whether the masses of some samples crowd against one of its limits, so that the source may lie beyond it. */
    boolean cutsOff(List<Binary> samples) {
        return Stream.<ToDoubleFunction<Binary>>of(
                        one -> one.mass2() - leastMass,
                        one -> mostMass - one.mass1(),
                        one -> mostTotal - one.mass1() - one.mass2(),
                        one -> mostRatio - one.mass1() / one.mass2())
                .map(room -> samples.stream().mapToDouble(room).toArray())
                .anyMatch(rooms -> {
                    double near = Quantiles.of(rooms, 0.05);
                    return near < CROWDED_SHARE * (Quantiles.of(rooms, 0.5) - near);
                });
    }

    private double mostSpin(double mass) {
        return isStar(mass) ? starSpin : holeSpin;
    }

    private static boolean isStar(double mass) {
        return mass < SourcePosterior.NEUTRON_STAR_MASS;
    }

    private static double spinDensity(double spin, double most) {
        return most < NO_SPIN ? 1 : Math.max(0, -Math.log(Math.max(NEAR_SHARE, Math.abs(spin) / most))) / most;
    }
}

package org.tpopt.scan.simulate;

import java.util.SplittableRandom;
import org.tpopt.core.math.Seeds;
import org.tpopt.scan.family.TemplateFamily;

/**
 * A simulated signal.
 *
 * @param time of its peak
 * @param snr its optimal SNR in each instrument
 * @param phase radians by which it is turned from the template
 */
public record Injection(double time, int template, double snr, double phase) {
    /** Draws a signal from the seed and its time alone, so that two recordings that share it agree. */
    public static Injection draw(TemplateFamily model, double time, double leastSnr, double greatestSnr, long seed) {
        SplittableRandom random = Seeds.stream(seed, "injection", Double.doubleToLongBits(time));
        return new Injection(
                time,
                random.nextInt(model.templates().size()),
                leastSnr + (greatestSnr - leastSnr) * random.nextDouble(),
                2 * Math.PI * random.nextDouble());
    }
}

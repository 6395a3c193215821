package org.tpopt.scan.optimise;

import org.tpopt.scan.model.TemplatePoint;

/**
 * The exact matched filter of one template at one time: the fields of a {@link org.tpopt.scan.spi.Measurement}.
 *
 * @param chiSquared it has {@code 2 * bins - 2} degrees of freedom
 * @param lowest the hertz below which the signal would have lain outside the recording; 0 if it is whole
 */
public record SnrPeak(
        double time,
        TemplatePoint point,
        double snr,
        double phase,
        double chiSquared,
        int bins,
        double sigmaSquared,
        double lowest) {
    public int template() {
        return point.template();
    }
}

package org.tpopt.scan.network.rank;

import java.util.Locale;
import java.util.Map;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;

/** A peak, with all that makes it a {@link Trigger}. */
public record RankedTrigger(String instrument, SnrPeak peak, TemplateFamily model, double stat) implements Trigger {
    @Override
    public double time() {
        return peak.time();
    }

    @Override
    public double snr() {
        return peak.snr();
    }

    @Override
    public double harmonicsSnr() {
        return peak.harmonicsSnr();
    }

    @Override
    public double phase() {
        return peak.phase();
    }

    @Override
    public double reducedChiSquared() {
        return peak.reducedChiSquared();
    }

    @Override
    public double pulseSnr() {
        return peak.sineGaussianSnr();
    }

    @Override
    public double sigmaSquared() {
        return peak.sigmaSquared();
    }

    @Override
    public Map<String, Double> parameters() {
        return model.namedParameters(peak.point());
    }

    public int template() {
        return peak.template();
    }

    @Override
    public String toString() {
        return String.format(
                Locale.ROOT, "%s at %.4f: SNR %.2f, stat %.2f, %s", instrument, time(), snr(), stat, parameters());
    }
}

package org.tpopt.scan.marks;

import java.util.Locale;
import java.util.Map;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.marks.model.MarkedModel;
import org.tpopt.scan.marks.search.MarkMatch;

/** A match of a model from marks, with all that makes it a {@link Trigger}. */
public record MarkTrigger(MarkMatch match, MarkedModel model) implements Trigger {
    /** All channels are one instrument, which has no name of its own. */
    private static final String INSTRUMENT = "data";

    @Override
    public String instrument() {
        return INSTRUMENT;
    }

    @Override
    public double time() {
        return match.time();
    }

    @Override
    public double snr() {
        return match.snr();
    }

    @Override
    public double stat() {
        return match.stat();
    }

    @Override
    public double phase() {
        return match.phase();
    }

    @Override
    public double reducedChiSquared() {
        return match.reducedChiSquared();
    }

    @Override
    public double sigmaSquared() {
        return Math.pow(match.snr() / match.amplitude(), 2);
    }

    @Override
    public Map<String, Double> parameters() {
        return Map.of();
    }

    @Override
    public double amplitude() {
        return match.amplitude();
    }

    @Override
    public String label() {
        return model.examples().get(match.template()).mark().label();
    }

    @Override
    public String toString() {
        return String.format(Locale.ROOT, "%s at %.4f: stat %.2f, amplitude %.3g", label(), time(), stat(), amplitude())
                .strip();
    }
}

package org.tpopt.scan;

import java.util.Optional;
import java.util.OptionalDouble;
import org.tpopt.api.Options;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.Ranges;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.family.examples.TemplateSelection;

/** How to fit a {@link ScanModel}. Immutable: each {@code with} method returns a changed copy. */
public final class ScanFitSettings {
    private final OptionalDouble low;
    private final OptionalDouble high;
    private final Optional<Spectrum> noise;
    private final double keepMatch;
    private final double anchorMatch;
    private final Options options;

    private ScanFitSettings(
            OptionalDouble low,
            OptionalDouble high,
            Optional<Spectrum> noise,
            double keepMatch,
            double anchorMatch,
            Options options) {
        this.low = low;
        this.high = high;
        this.noise = noise;
        this.keepMatch = keepMatch;
        this.anchorMatch = anchorMatch;
        this.options = options;
    }

    /** The examples' own band, white noise, and matches of 0.985 and 0.7. */
    public static ScanFitSettings defaults() {
        return new ScanFitSettings(
                OptionalDouble.empty(), OptionalDouble.empty(), Optional.empty(), 0.985, 0.7, Options.none());
    }

    /** The bottom of the band that is searched. */
    public ScanFitSettings withLowFrequency(double hertz) {
        OptionalDouble checked = OptionalDouble.of(Ranges.check("f-low", hertz, 1e-9, 1e12));
        return new ScanFitSettings(checked, high, noise, keepMatch, anchorMatch, options);
    }

    /** The top of the band. */
    public ScanFitSettings withHighFrequency(double hertz) {
        OptionalDouble checked = OptionalDouble.of(Ranges.check("f-high", hertz, 1e-9, 1e12));
        return new ScanFitSettings(low, checked, noise, keepMatch, anchorMatch, options);
    }

    /** Typical noise, which decides the band and which examples are alike. */
    public ScanFitSettings withSpectrum(Spectrum typical) {
        return new ScanFitSettings(low, high, Optional.of(Spectra.copy(typical)), keepMatch, anchorMatch, options);
    }

    /** An example is dropped if one that is kept matches it this well. */
    public ScanFitSettings withKeepMatch(double match) {
        return new ScanFitSettings(low, high, noise, Ranges.check("keep-match", match, 0.8, 1), anchorMatch, options);
    }

    /**
     * Every template matches some anchor this well: the flag {@code --start-match}. Higher is slower, and misses less.
     */
    public ScanFitSettings withAnchorMatch(double match) {
        return new ScanFitSettings(low, high, noise, keepMatch, Ranges.check("start-match", match, 0.5, 1), options);
    }

    /** The options of the embedding, the kernel and the Jacobian estimator. */
    public ScanFitSettings withOptions(Options values) {
        return new ScanFitSettings(low, high, noise, keepMatch, anchorMatch, values);
    }

    Options options() {
        return options;
    }

    TemplateSelection selection() {
        return new TemplateSelection(
                low, high, noise, keepMatch, Ranges.check("start-match", anchorMatch, 0.5, keepMatch));
    }
}

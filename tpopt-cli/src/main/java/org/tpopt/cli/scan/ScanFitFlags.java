package org.tpopt.cli.scan;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.scan.ScanFitSettings;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of {@code fit --for-scan}. */
public final class ScanFitFlags {
    @Option(
            names = "--f-low",
            paramLabel = "HZ",
            order = 290,
            description = "With --for-scan: the bottom of the band. Default: from the examples.")
    private @Nullable Double low;

    @Option(names = "--f-high", paramLabel = "HZ", order = 291, description = "With --for-scan: the top of the band.")
    private @Nullable Double high;

    @Option(
            names = "--keep-match",
            paramLabel = "M",
            order = 292,
            description = "With --for-scan: the minimal match of the model with the examples. Default: 0.985.")
    private @Nullable Double keepMatch;

    @Option(
            names = "--start-match",
            paramLabel = "M",
            order = 293,
            description =
                    "With --for-scan: every template matches an anchor this well; higher is slower. Default: 0.7.")
    private @Nullable Double anchorMatch;

    @Mixin
    private SpectrumFlags spectra = new SpectrumFlags();

    /** Whether the user gave any of these options. */
    public boolean given() {
        return low != null || high != null || keepMatch != null || anchorMatch != null || !files().isEmpty();
    }

    /** The files that these options read. */
    public List<String> files() {
        return spectra.files();
    }

    public ScanFitSettings settings(SpectrumReader reader) {
        ScanFitSettings usual = ScanFitSettings.defaults();
        ScanFitSettings settings =
                reader.read(spectra).typical().map(usual::withSpectrum).orElse(usual);
        settings = low == null ? settings : settings.withLowFrequency(low);
        settings = high == null ? settings : settings.withHighFrequency(high);
        settings = keepMatch == null ? settings : settings.withKeepMatch(keepMatch);
        return anchorMatch == null ? settings : settings.withAnchorMatch(anchorMatch);
    }
}

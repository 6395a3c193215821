package org.tpopt.cli.scan;

import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.model.ScanFit;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of {@code fit --for-scan}. */
public final class ScanFitOptions {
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
            description = "With --for-scan: drop an example that another matches this well. Default: "
                    + ScanFit.KEEP_MATCH + ".")
    private @Nullable Double keepMatch;

    @Option(
            names = "--start-match",
            paramLabel = "M",
            order = 293,
            description = "With --for-scan: every template matches a start this well; higher is slower. Default: "
                    + ScanFit.START_MATCH + ".")
    private @Nullable Double startMatch;

    @Mixin
    private SpectrumOptions spectra = new SpectrumOptions();

    /** Whether the user gave any of these options. */
    public boolean given() {
        return low != null || high != null || keepMatch != null || startMatch != null || !files().isEmpty();
    }

    /** The files that these options read. */
    public List<String> files() {
        return spectra.files();
    }

    ScanFit fit() {
        Optional<Spectrum> reference =
                Optional.ofNullable(spectra.read(List.of()).get(""));
        double keep = Ranges.checkIfGiven("--keep-match", keepMatch, 0.8, 1).orElse(ScanFit.KEEP_MATCH);
        return new ScanFit(
                Ranges.checkIfGiven("--f-low", low, 1e-9, 1e12),
                Ranges.checkIfGiven("--f-high", high, 1e-9, 1e12),
                reference.<DoubleUnaryOperator>map(spectrum -> spectrum::at),
                keep,
                Ranges.checkIfGiven("--start-match", startMatch, 0.5, keep).orElse(ScanFit.START_MATCH));
    }
}

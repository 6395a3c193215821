package org.tpopt.cli.scan;

import jakarta.inject.Inject;
import java.io.File;
import java.util.Optional;
import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.spi.SignalFamily;

/** Opens what a flag names as a scan's model: a file, a built-in model, or a plug-in's family. */
public record ScanModels(ModelLoader loader, Providers providers, Options options, Compute compute, Progress progress) {
    private static final String FAMILY = "family:";

    @Inject
    public ScanModels {}

    /** The provider that a name such as {@code family:damped-sinusoid} asks for; empty for any other name, or a file's. */
    public Optional<SignalFamily> family(String location) {
        return location.startsWith(FAMILY) && !new File(location).exists()
                ? Optional.of(providers.get(SignalFamily.class, location.substring(FAMILY.length())))
                : Optional.empty();
    }

    ScanModel load(String location) {
        return family(location)
                .map(family -> new ScanFitter(providers, compute, progress)
                        .fitFamily(family, ScanFitSettings.defaults().withOptions(options)))
                .orElseGet(() -> loader.load(location, ScanModel.class));
    }
}

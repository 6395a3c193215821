package org.tpopt.cli.scan;

import jakarta.inject.Inject;
import java.util.List;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Spectrum.Density;
import org.tpopt.scan.GivenSpectra;

/** Reads the files that {@link SpectrumFlags} name. */
public final class SpectrumReader {
    private final Providers providers;
    private final Options options;
    private final Progress progress;

    @Inject
    SpectrumReader(Providers providers, Options options, Progress progress) {
        this.providers = providers;
        this.progress = progress;
        // The source that the user names is that of the recordings or the examples.
        this.options = options.without(List.of(Input.SOURCE.name()));
    }

    GivenSpectra read(SpectrumFlags flags) {
        return with(
                with(GivenSpectra.none(providers, progress), flags.powers(), Density.POWER),
                flags.amplitudes(),
                Density.AMPLITUDE);
    }

    private GivenSpectra with(GivenSpectra before, List<LabelledFile> files, Density density) {
        GivenSpectra given = before;
        for (LabelledFile file : files) {
            given = given.with(file.instrument(), new Input(file.location(), options, progress), density);
        }
        return given;
    }
}

package org.tpopt.cli.scan;

import jakarta.inject.Inject;
import java.util.Map;
import java.util.TreeMap;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Spectrum;

/** Reads the files that {@link SpectrumFlags} name. */
public final class SpectrumReader {
    private final Sources sources;

    @Inject
    SpectrumReader(Sources sources) {
        this.sources = sources;
    }

    /** The spectra by instrument; one that has no label is under the empty name. */
    Map<String, Spectrum> read(SpectrumFlags flags) {
        Map<String, Spectrum> spectra = new TreeMap<>();
        flags.powers().forEach(file -> add(file, sources.readPsd(Input.of(file.location())), spectra));
        flags.amplitudes().forEach(file -> add(file, sources.readAsd(Input.of(file.location())), spectra));
        return spectra;
    }

    private static void add(LabelledFile file, Spectrum spectrum, Map<String, Spectrum> spectra) {
        if (spectra.put(file.instrument(), spectrum) != null) {
            throw new InputException(
                    file.location() + " is a second spectrum for the same data. Give one, or label each"
                            + " with its detector, as in --psd H1=FILE.");
        }
    }
}

package org.tpopt.cli.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.condition.SpectrumFile;
import picocli.CommandLine.Option;

/** The options that give a noise spectrum. */
final class SpectrumOptions {
    @Option(
            names = "--psd",
            paramLabel = "[H1=]FILE",
            order = 300,
            description = "The noise's power spectral density: hertz and density as text or .npy, or PyCBC's .hdf.")
    private List<String> powers = new ArrayList<>();

    @Option(names = "--asd", paramLabel = "[H1=]FILE", order = 301, description = "The same, as an amplitude density.")
    private List<String> amplitudes = new ArrayList<>();

    List<String> files() {
        return Stream.concat(powers.stream(), amplitudes.stream())
                .map(argument -> Labelled.parse(argument).location())
                .toList();
    }

    /** The spectra by detector; one that has no label is under the empty name. */
    Map<String, Spectrum> read(List<String> detectors) {
        Map<String, Spectrum> spectra = new TreeMap<>();
        powers.forEach(argument -> read(Labelled.parse(argument), false, detectors, spectra));
        amplitudes.forEach(argument -> read(Labelled.parse(argument), true, detectors, spectra));
        return spectra;
    }

    static void checkLabel(Labelled file, List<String> detectors) {
        if (!file.detector().isEmpty() && !detectors.contains(file.detector())) {
            throw new InputException(file.location() + " is labelled " + file.detector()
                    + ", but the detectors here are " + detectors + ". Use one of those, or no label.");
        }
    }

    private static void read(Labelled file, boolean amplitude, List<String> detectors, Map<String, Spectrum> spectra) {
        checkLabel(file, detectors);
        if (spectra.put(file.detector(), SpectrumFile.read(file.path(), amplitude)) != null) {
            throw new InputException(
                    file.location() + " is a second spectrum for the same data. Give one, or label each"
                            + " with its detector, as in --psd H1=FILE.");
        }
    }
}

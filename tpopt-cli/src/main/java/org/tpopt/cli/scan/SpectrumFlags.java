package org.tpopt.cli.scan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Option;

/** The flags that give a noise spectrum. */
final class SpectrumFlags {
    @Option(
            names = "--psd",
            paramLabel = "[H1=]FILE",
            order = 300,
            description =
                    "The noise's power spectral density: a table of hertz and density, or HDF5 from PyCBC, GWpy or PESummary."
                            + " Each detector takes its own.")
    private List<String> powers = new ArrayList<>();

    @Option(names = "--asd", paramLabel = "[H1=]FILE", order = 301, description = "The same, as an amplitude density.")
    private List<String> amplitudes = new ArrayList<>();

    List<LabelledFile> powers() {
        return powers.stream().map(LabelledFile::parse).toList();
    }

    List<LabelledFile> amplitudes() {
        return amplitudes.stream().map(LabelledFile::parse).toList();
    }

    List<String> files() {
        return all().map(LabelledFile::location).toList();
    }

    void checkLabels(List<String> instruments) {
        all().forEach(file -> file.checkAmong(instruments));
    }

    private Stream<LabelledFile> all() {
        return Stream.concat(powers().stream(), amplitudes().stream());
    }
}

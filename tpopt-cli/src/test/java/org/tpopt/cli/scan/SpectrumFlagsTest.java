package org.tpopt.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Spectrum;
import picocli.CommandLine;

/** Which detector takes which spectrum. All are flat, at 1, 4 and 9 times a unit for H1, L1 and V1. */
class SpectrumFlagsTest {
    private static final double UNIT = 1e-46;

    @TempDir
    static Path folder;

    private static Path table;
    private static Path hanford;
    private static Path livingston;
    private static Path bare;
    private static Path recording;

    @BeforeAll
    static void write() throws IOException {
        table = flat("table.dat", "Freq (Hz)\tLIGO_Hanford_PSD\tLIGO_Livingston_PSD\tVirgo_PSD", "1e-46 4e-46 9e-46");
        hanford = flat("one.dat", "f H1", "1e-46");
        livingston = flat("other.dat", "f L1", "4e-46");
        bare = flat("bare.dat", "", "4e-46");
        recording = folder.resolve("noise.hdf");
        Run run = Run.of("simulate", "recording", "-o", recording, "--duration", 24, "--injections", 1, "--psd", table);
        assertThat(run.status()).as(run.err()).isZero();
    }

    private static Path flat(String name, String headings, String densities) throws IOException {
        return Files.writeString(folder.resolve(name), "# " + headings + "\n10 " + densities + "\n1024 " + densities);
    }

    private static SpectrumFlags flags(Object... files) {
        return CommandLine.populateCommand(
                new SpectrumFlags(),
                Stream.of(files).map(file -> "--psd=" + file).toArray(String[]::new));
    }

    @Test
    void aScanGivesEachDetectorItsOwnColumnWhateverIsSaidOfTheRecording() {
        Run own = Run.of("scan", recording, "--psd", table, "--source", "hdf5", "--set", "dataset=/");
        assertThat(Run.rows(own.out()))
                .as(own.err())
                .filteredOn(row -> row.number("stat") > 10)
                .hasSize(2);
        assertThat(own.out())
                .isEqualTo(Run.of("scan", recording, "--psd", "H1=" + table, "--psd", bare)
                        .out());
    }

    @Test
    void aDetectorThatAFileLacksIsNamed() {
        assertThat(Run.of("scan", recording, "--psd", hanford).err()).contains("No spectrum is given for L1");
        Run lacking = Run.of("scan", recording, "--psd", "K1=" + table);
        assertThat(lacking.status()).isEqualTo(2);
        assertThat(lacking.err()).contains("but not that of K1", "--set spectrum=NAME");
        assertThat(Run.of("scan", "H1=" + recording, "--psd", livingston).err())
                .contains("is the spectrum of L1, but is used for H1");
        assertThat(Run.of("scan", recording, "--asd", table).err()).contains("Give it with --psd FILE");
    }

    @Test
    void filesShareTheDetectorsOutAndAFitTakesTheirHarmonicMean() {
        SpectrumReader reader = new SpectrumReader(Providers.load(), Options.none(), Progress.silent());
        List<String> both = List.of("H1", "L1");
        for (SpectrumFlags flags : List.of(flags(table), flags(livingston, hanford), flags(hanford, "L1=" + bare))) {
            Map<String, Spectrum> spectra = reader.read(flags).forInstruments(both);
            assertThat(spectra).containsOnlyKeys(both);
            assertThat(spectra.values()).extracting(spectrum -> spectrum.at(10)).containsExactly(UNIT, 4 * UNIT);
        }
        assertThat(reader.read(flags(table)).typical().orElseThrow().at(100) / UNIT)
                .isCloseTo(3 / (1 + 1 / 4.0 + 1 / 9.0), within(1e-9));
        assertThat(reader.read(flags("V1=" + table)).typical().orElseThrow().at(10))
                .isEqualTo(9e-46);
    }
}

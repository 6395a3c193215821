package org.tpopt.signals;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.tpopt.signals.Samples.SOURCES;

import io.jhdf.api.WritableGroup;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;

/** Noise spectra. Those that Python's libraries write are in {@link RealWritersTest}. */
class SpectraTest {
    @TempDir
    Path folder;

    private Input text(String content) throws IOException {
        return Samples.file(folder.resolve("noise.txt"), content.getBytes(UTF_8));
    }

    private static byte[] npy(String shape, double... values) {
        ByteBuffer body = ByteBuffer.allocate(8 * values.length);
        body.asDoubleBuffer().put(values);
        return Samples.npy(">f8", shape, body.array());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "0 0\n10 4e-46\n20 1e-46\n",
                "# Hz, 1/Hz\r\nfrequency,psd\r\n10,4e-46\r\n\r\n20,1.0e-46\r\n30,inf",
                "\uFEFFf;S\n10,0;4,0E-46\n20,0;1,0E-46\n",
                "Run 4\nf m\u00b2/Hz\n\"10\",\"4e-46\"% low\r20\u00a01e-46#high\r,,\r",
                "```\n10,0 4,0e-46\n20,0 1,0e-46\n```\n",
                ",psd,Frequency [kHz]\n0,4e-46,0.01\n1,1e-46,0.02\n",
                "f\tasd\tpsd\n10\t2e-23\t4e-46\n20\t1e-23\t1e-46\n",
                "# \033[1mbold\n,0\n10,0\t4,0e-46\t\n20 1.0D-46\n"
            })
    void spectraAreReadAsPeopleSaveThem(String text) throws IOException {
        for (String charset : List.of("UTF-8", "UTF-16", "UTF-16LE", "UTF-16BE")) {
            byte[] bytes = text.getBytes(Charset.forName(charset));
            for (byte[] content : List.of(bytes, Samples.gzip(bytes))) {
                Spectrum spectrum = SOURCES.readPsd(Samples.file(folder.resolve("misnamed.hdf"), content));
                assertThat(spectrum.at(15) / 2e-46).isCloseTo(1, within(1e-9));
                assertThat(List.of(spectrum.at(5), spectrum.at(25))).containsOnly(0.0);
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            ''                    @ is empty
            n/a 1.5|2 1|3 1|      @ line 1 is not two numbers
            f S|1 2|2 nan|        @ line 3 is not two numbers
            1 2|2 1|the end|      @ line 3 is not two numbers
            1,2|#DIV/0!,1|3,1|    @ line 2 is not two numbers
            1 1 0|2 1 0|          @ holds 2 spectra (1, 2)
            f H1 L1|1 1 1|2 1|    @ line 3 is not 3 numbers
            x 1 1.5 2.5|2 1 1|    @ line 1 is not 4 numbers
            f,H1,L1|1,,1|2,,1|    @ headings for more detectors
            f,PSD|1,1|2,1|        @ Give it with `psd FILE`
            f,S|Hz,1/Hz|1,1|2,1|  @ Give it with `psd FILE`
            f,m2 / (s2 Hz)|1,1|2,1| @ Give it with `psd FILE`
            f,dB|1,1|2,1|         @ holds logarithms
            2 1|1 1|              @ in row 2. Frequencies must rise
            1 1|2 -1|             @ in row 2. Frequencies must rise, and densities be zero or more
            1 1|2 -inf|           @ in row 2
            1 1|2 0|3 inf|        @ holds no spectrum
            frequency density|    @ holds no spectrum
            1 1|10² 1.5|          @, line 2 is not two numbers
            1 1| "#N/A" 1.5|3 1|  @, line 2 is not two numbers
            """)
    void badSpectraAreRefusedByNameAndPlace(String text, String message) throws IOException {
        Input input = text(text.replace('|', '\n'));
        assertThatThrownBy(() -> SOURCES.readAsd(input))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("noise.txt", message);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ASD", "1/sqrt(Hz)", "strain/\u221aHz", "Hz^-1/2", "V/rtHz", "1 / Hz(1/2)", "Hz**-0.5"})
    void anAmplitudeThatSaysSoIsNotReadAsPower(String heading) throws IOException {
        Input input = text("frequency," + heading + "\n10,2\n20,3\n");
        assertRefused(input, "Give it with `asd FILE`");
        assertThat(SOURCES.readAsd(input).power()).containsExactly(4, 9);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "# Freq (Hz)\tLIGO_Hanford_PSD (1/Hz)\tKAGRA_PSD (1/Hz)\tVirgo_PSD (1/Hz)\tLIGO_Livingston_PSD (1/Hz)",
                "# GWTC\n# Freq (Hz) LIGO_Hanford_PSD (1/Hz) KAGRA_PSD (1/Hz) Virgo_PSD (1/Hz) LIGO_Livingston_PSD (1/Hz)",
                "Frequency  LIGO Hanford  KAGRA  Advanced Virgo  LIGO Livingston",
                "x,h1,k1,v1,l1",
                "f,psd_h1,psd_k1,psd_V1,psd_l1"
            })
    void eachDetectorTakesItsOwnColumn(String headings) throws IOException {
        Input input = text(headings + "\n10 1 0 3 4\n20 5 0 7 8\n");
        Map<String, Spectrum> spectra = SOURCES.readSpectra(input.with("channel", 2), Spectrum.Density.POWER);
        assertThat(spectra).containsOnlyKeys("H1", "L1", "V1");
        assertThat(spectra.values()).extracting(spectrum -> spectrum.at(20)).containsExactly(5.0, 8.0, 7.0);
        assertThat(SOURCES.readPsd(input.with("spectrum", "V1")).power()).containsExactly(3, 7);
        assertRefused(input.with("spectrum", "G1"), "none is 'G1'");
    }

    @Test
    void noColumnGoesToAnotherDetector() throws IOException {
        assertRefused(text("# H1 L1 spectra\n10 1 2\n20 3 4\n"), "holds 2 spectra (1, 2)");
        Input curves = text("f LIGO Virgo\n10 1 2\n20 3 4\n");
        assertRefused(curves, "names only one detector. Choose with `spectrum=NAME`");
        assertThat(SOURCES.readPsd(curves.with("spectrum", "LIGO")).power()).containsExactly(1, 3);
    }

    @Test
    void theRowNumbersOfPandasAreNotFrequencies() throws IOException {
        Spectrum spectrum = SOURCES.readPsd(text(",0,1\n0,10.0,4.0\n1,20.0,1.0\n2,30.0,2.0\n"));
        assertThat(spectrum.frequencies()).containsExactly(10, 20, 30);
        assertThat(spectrum.power()).containsExactly(4, 1, 2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"psd**0.5", "root PSD", "square root of power"})
    void theRootOfAPowerIsAnAmplitude(String heading) throws IOException {
        assertThat(SOURCES.readAsd(text("f," + heading + "\n10,2\n20,3\n")).power())
                .containsExactly(4, 9);
    }

    @Test
    void aDatasetThatIsNamedInFullIsRead() {
        Input input = Samples.hdf5(folder.resolve("noise.h5"), file -> {
            for (String name : List.of("H1", "L1", "design")) {
                file.putDataset(name, new double[] {0, 1, name.length()}).putAttribute("delta_f", 1.0);
            }
        });
        assertThat(SOURCES.readPsd(input.with("dataset", "/design")).power()).containsExactly(0, 1, 6);
    }

    @Test
    void oneOfACataloguesAnalysesIsChosenOnlyIfTheyDiffer() {
        Input input = Samples.hdf5(folder.resolve("posterior.h5"), file -> {
            for (String label : List.of("C01:Mixed", "C01:SEOBNRv4PHM")) {
                WritableGroup analysis = file.putGroup(label);
                analysis.putDataset("skymap", new double[][] {{1, 2}, {3, 4}});
                WritableGroup spectra = analysis.putGroup("psds");
                spectra.putDataset("H1", new double[][] {{10, 1}, {20, 2}});
                spectra.putDataset("L1", new double[][] {{10, 3}, {20, label.endsWith("Mixed") ? 4 : 5}});
            }
        });
        assertThat(SOURCES.readPsd(input.with("spectrum", "H1")).power()).containsExactly(1, 2);
        assertRefused(input.with("dataset", "strain"), "(C01:Mixed/psds/L1, C01:SEOBNRv4PHM/psds/L1)");
        for (String option : List.of("spectrum", "dataset")) {
            assertThat(SOURCES.readSpectra(input.with(option, "C01:SEOBNRv4PHM"), Spectrum.Density.POWER)
                            .values())
                    .extracting(spectrum -> spectrum.at(20))
                    .containsExactly(2.0, 5.0);
        }
        assertThatThrownBy(() -> SOURCES.readAsd(input)).hasMessageContaining("with `psd FILE`");
    }

    @Test
    void densitiesMayLieBesideTheirFrequencies() {
        Input input = Samples.hdf5(folder.resolve("noise.h5"), file -> {
            file.putDataset("frequency", new double[] {10, 20});
            file.putDataset("asd", new double[] {2, 3});
        });
        assertThat(SOURCES.readAsd(input).at(20)).isEqualTo(9);
    }

    @Test
    void anAmplitudeIsSquaredInDoublePrecision() throws IOException {
        Spectrum spectrum = SOURCES.readAsd(text("5 1e200\n10 3e-24\n20 7e-25\n"));
        assertThat(spectrum.frequencies()).containsExactly(5, 10, 20);
        assertThat(spectrum.power()).containsExactly(0, 3e-24 * 3e-24, 7e-25 * 7e-25);
    }

    @Test
    void anArrayMustBeOnePairOfWholeColumns() throws IOException {
        Path file = folder.resolve("noise.npy");
        byte[] whole = npy("3, 2", 5, Double.POSITIVE_INFINITY, 10, 4e-46, 20, 1e-46);
        assertThat(SOURCES.readPsd(Samples.file(file, whole)).power()).containsExactly(0, 4e-46, 1e-46);
        assertRefused(Samples.file(file, Arrays.copyOf(whole, whole.length - 8)), "is truncated");
        assertRefused(Samples.file(file, Arrays.copyOf(whole, whole.length + 16)), "more than the 3 rows");
        assertRefused(Samples.file(file, npy("2, 3", 5, 10, 20, 1, 1, 1)), "its shape is [2, 3]");
        assertRefused(Samples.file(file, npy("2, 2", 5, 1, 10, Double.NaN)), "in row 2");
    }

    @Test
    void aSourceWithoutSpectraGivesWayOrSaysSo() throws IOException {
        Input export = Samples.hdf5(folder.resolve("export.hdf"), file -> {
            file.putAttribute("format", "tpopt-waveforms");
            file.putDataset("psd", new double[] {0, 4e-46, 1e-46}).putAttribute("delta_f", 0.5);
        });
        assertThat(SOURCES.readPsd(export).frequencies()).containsExactly(0, 0.5, 1);
        assertRefused(export.with("source", "pycbc-export"), "'pycbc-export' reads no spectra");
        assertRefused(Input.of(folder), "'folder' reads no spectra");
        assertRefused(Input.of(folder.resolve("absent.txt")), "does not exist");
    }

    @Test
    void binaryDataThatStartWithAZeroAreNotTakenForText() throws IOException {
        byte[] bytes = new byte[200];
        new Random(1).nextBytes(bytes);
        bytes[0] = 0;
        assertRefused(Samples.file(folder.resolve("raw.out"), bytes), "no format that a source recognises");
    }

    @Test
    @DisabledOnOs(OS.WINDOWS)
    void aPipeIsReadAndIsNamedInARefusal() throws IOException, InterruptedException {
        String pipe = folder.resolve("pipe").toString();
        assertThat(new ProcessBuilder("mkfifo", pipe).start().waitFor()).isZero();
        Process writer = new ProcessBuilder("cp", text("10 4e-46\n20 1e-46\n").location(), pipe).start();
        assertThat(SOURCES.readPsd(Input.of(pipe)).power()).containsExactly(4e-46, 1e-46);
        assertThat(writer.waitFor()).isZero();
        writer = new ProcessBuilder("cp", text("10 4e-46\n20\n").location(), pipe).start();
        assertRefused(Input.of(pipe), "pipe, line 2");
        assertThat(writer.waitFor()).isZero();
    }

    private static void assertRefused(Input input, String message) {
        assertThatThrownBy(() -> SOURCES.readPsd(input))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(input.location(), message);
    }
}

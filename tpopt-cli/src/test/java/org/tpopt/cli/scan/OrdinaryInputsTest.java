package org.tpopt.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.cli.scan.Run.Row;

/** Recordings as people have them, made by SciPy, h5py and PyCBC, and scanned as they would scan them. */
class OrdinaryInputsTest {
    private static final double GW150914 = 1126259462.42;
    private static final double SIMULATED = 1300000000;

    @TempDir
    static Path folder;

    @BeforeAll
    static void write() throws Exception {
        python("write", Run.data("").toString());
        assertThat(Run.of("fit", file("beats.npy"), "--for-scan", "--rate", 360, "-o", file("beats.tpopt"))
                        .status())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({
        "high-passed, a high-pass",
        "band-passed, a low-pass",
        "causal, a low-pass",
        "notched, at 120 Hz (a notch)",
        "whitened, already whitened"
    })
    void processedStrainStillShowsTheEventEvenWhenQuiet(String name, String warning) {
        Run run = scan(name + ".hdf", "--quiet");

        assertThat(run.err()).contains(warning);
        assertEvent(run, GW150914, 17, 21);
    }

    @Test
    void everyWayOfStoringTheStrainGivesThePlainResult() {
        Run plain = scan("plain.hdf");
        assertThat(plain.err()).doesNotContain("Warning");
        assertEvent(plain, GW150914, 19.5, 20.5);

        for (String name : List.of("checksummed.hdf", "checksummed-lzf.hdf", "newest.hdf")) {
            assertThat(scan(name).out()).as(name).isEqualTo(plain.out());
        }
        assertThat(Run.of(
                                "scan",
                                "H1=" + file("growable.hdf"),
                                "--rate",
                                4096,
                                "--set",
                                "channel=1",
                                "--set",
                                "start=1126259446")
                        .out())
                .isEqualTo(plain.out());
        assertThat(Run.of("scan", Run.data("frames/H-H1_LOSC_4_V2-1126259446-32.gwf"))
                        .out())
                .isEqualTo(plain.out());
    }

    @Test
    void aHardwareInjectionIsLeftOutUnlessItIsAskedFor() throws IOException {
        Run run = scan("injected.hdf5", "--report", file("injected.html"));

        assertThat(Run.rows(run.out())).noneMatch(row -> row.number("snr") > 8);
        assertThat(List.of(run.err(), Files.readString(file("injected.html"))))
                .allSatisfy(text -> assertThat(text).contains("1126259461", "--set injections=search"));
        assertEvent(scan("injected.hdf5", "--set", "injections=search"), GW150914, 19.5, 20.5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"gap-filtered.hdf", "gap-bridged.hdf"})
    void aFilledGapIsSkippedAndListed(String name) {
        Run run = scan(name);

        assertThat(run.err())
                .containsPattern("Warning: H1, 13000000(09.9|10.0)\\d to 13000000(49.9|50.0)\\d: Stretches");
        assertThat(Run.rows(run.out()))
                .filteredOn(row -> row.number("snr") > 7.5)
                .hasSize(1);
        assertEvent(run, SIMULATED + 80, 11, 16);
    }

    @Test
    void aSpectrumThatDoesNotFitIsPointedOutAndOneThatDoesIsNot() throws IOException {
        Run run = scan("plain.hdf", "--psd", file("design.txt"), "--threshold", 500, "--report", file("misfit.html"));

        assertThat(List.of(run.err(), Files.readString(file("misfit.html"))))
                .allSatisfy(text -> assertThat(text)
                        .containsPattern(
                                "does not fit the data, which have [\\d.]+ times its power from 20 to 450 Hz"));
        assertThat(scan("gap-bridged.hdf", "--psd", file("design.txt")).err()).doesNotContain("does not fit");
    }

    @Test
    void aSignalWithNoNoiseHasItsOptimalSnr() {
        assertEvent(scan("no-noise.hdf", "--psd", file("design.txt")), SIMULATED + 80, 19.5, 20.1);
        assertThat(scan("no-noise.hdf").err()).contains("no noise, give a spectrum with --psd");
    }

    @Test
    void aLouderPrecessingMergerIsNotGatedAndNeverRanksLower() {
        List<Double> stats = new ArrayList<>();
        for (int snr : new int[] {40, 100, 300, 900}) {
            Run run = scan("precessing-" + snr + ".hdf", "--threshold", 8);
            assertThat(run.err()).doesNotContain("gated");
            assertThat(Run.rows(run.out())).as("its echoes, at SNR %d", snr).hasSize(1);
            stats.add(assertEvent(run, SIMULATED + 80, 0.84 * snr, 1.05 * snr).number("stat"));
        }
        assertThat(stats).isSorted();
    }

    @ParameterizedTest
    @ValueSource(strings = {"table.dat", "calculated.hdf"})
    void eachDetectorTakesItsOwnSpectrumFromAFileOfSeveral(String name) {
        Run own = scan(
                "plain.hdf", file("plain-L1.hdf"), "--psd", "H1=" + file("H1.txt"), "--psd", "L1=" + file("L1.txt"));

        Run shared = scan("plain.hdf", file("plain-L1.hdf"), "--psd", file(name));

        assertThat(shared.err()).doesNotContain("Warning");
        assertThat(loud(shared))
                .hasSizeGreaterThan(2)
                .zipSatisfy(
                        loud(own),
                        (one, other) -> assertThat(one.number("snr")).isCloseTo(other.number("snr"), within(0.01)));
    }

    @Test
    void gwpysSpectrumIsRead() {
        assertThat(scan("plain.hdf", "--asd", file("gwpy.hdf5")).out())
                .isEqualTo(scan("plain.hdf", "--psd", file("H1.txt")).out());
    }

    @ParameterizedTest
    @CsvSource({
        "ecg-filtered.npy, 0",
        "ecg-seconds.csv, 0",
        "ecg-lossy.csv, 0",
        "ecg-dates.csv, 1750000000",
        "ecg-ms.csv, 1750000000",
        "ecg-ns.csv, 1750000000"
    })
    void heartbeatsAreFoundAtTheirTimes(String name, double start) throws IOException {
        Run run = scan(name, "--model", file("beats.tpopt"), "--rate", 360);

        List<Double> found = Run.rows(run.out()).stream()
                .map(row -> row.number("time") - start)
                .toList();
        List<Double> beats = Files.readAllLines(file("beats.txt")).stream()
                .map(Double::valueOf)
                .toList();
        long hits = beats.stream()
                .filter(beat -> found.stream().anyMatch(time -> Math.abs(time - beat) < 0.03))
                .count();
        assertThat((double) hits)
                .as(run.err())
                .isGreaterThan(0.95 * beats.size())
                .isGreaterThan(0.99 * found.size());
    }

    @Test
    void outputsAreWhatTheirNamesSay() throws Exception {
        Run.of("simulate", "recording", "-o", file("sim.hdf"), "--duration", 32, "--detectors", "H1", "--start", 1000);
        Run run = scan(
                "sim.hdf",
                "-o",
                file("triggers.tsv.gz"),
                "--searched",
                file("searched.hdf"),
                "--save-psd",
                file("psd.hdf"),
                "--save-psd",
                file("psd.npy"),
                "--save-psd",
                file("psd.txt"),
                "--save-psd",
                file("psd.csv"));
        assertThat(run.status()).as(run.err()).isZero();

        python("check");
        for (String name : List.of("psd.hdf", "psd.npy", "psd.csv")) {
            assertThat(scan("sim.hdf", "--psd", file(name)).out())
                    .as(name)
                    .isEqualTo(scan("sim.hdf").out());
        }
        for (String flag : List.of("-o", "--events", "--searched", "--save-psd", "--report")) {
            Run refused = scan("sim.hdf", flag, file("out.json"));
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("out.json would not hold what its name says");
        }
        assertThat(Run.of("simulate", "-o", file("out.hdf")).err()).contains("a NumPy array (.npy)");
    }

    private static Row assertEvent(Run run, double time, double leastSnr, double mostSnr) {
        assertThat(run.status()).as(run.err()).isZero();
        Row top = Collections.max(Run.rows(run.out()), Comparator.comparingDouble(row -> row.number("stat")));
        assertThat(top.number("time")).isCloseTo(time, within(0.05));
        assertThat(top.number("snr")).isBetween(leastSnr, mostSnr);
        return top;
    }

    private static List<Row> loud(Run run) {
        return Run.rows(run.out()).stream().filter(row -> row.number("snr") > 6).toList();
    }

    private static Run scan(String name, Object... more) {
        return Run.of(
                Stream.concat(Stream.of("scan", file(name)), Stream.of(more)).toArray());
    }

    private static Path file(String name) {
        return folder.resolve(name);
    }

    private static void python(String... arguments) throws Exception {
        Run.python(folder, "ordinary_inputs.py", arguments);
    }
}

package org.tpopt.cli.scan;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Providers;
import org.tpopt.cli.scan.Run.Row;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.ScanModel;

class ScanCommandTest {
    @TempDir
    static Path folder;

    private static Path recording;

    @BeforeAll
    static void simulate() {
        recording = folder.resolve("sim.hdf");
        Run run = Run.of(
                "simulate",
                "recording",
                "-o",
                recording,
                "--duration",
                96,
                "--injections",
                3,
                "--truth",
                folder.resolve("truth.csv"));
        assertThat(run.status()).as(run.err()).isZero();
    }

    @Test
    void simulatedSignalsAreTheLoudestEventsAndAreReported() throws IOException {
        Path events = folder.resolve("events.csv");
        Path report = folder.resolve("report.html");
        Run run = Run.of("scan", recording, "--events", events, "--report", report);
        assertThat(run.out()).startsWith("time,detector,snr,stat,");
        assertThat(Run.rows(run.out()).stream().map(row -> row.number("time")).toList())
                .isSorted();
        assertThat(run.err())
                .contains(
                        "searched: 1000000003.50 to 1000000092.50", "Loudest coincidences", "use --model builtin:cbc.");
        List<Row> loud = Run.rows(Files.readString(events)).stream()
                .filter(row -> row.number("stat") > 10)
                .toList();
        List<Row> truth = Run.rows(Files.readString(folder.resolve("truth.csv")));
        assertThat(loud).hasSameSizeAs(truth);
        for (int i = 0; i < truth.size(); i++) {
            assertThat(loud.get(i).number("time")).isCloseTo(truth.get(i).number("time"), within(0.05));
            assertThat(loud.get(i).number("snr_1")).isCloseTo(truth.get(i).number("snr"), within(3.0));
        }
        String page = Files.readString(report);
        Pattern images = Pattern.compile("base64,([^\"]*)");
        // AssertJ takes quadratic time over a subsequence, which is minutes with the images in.
        assertThat(images.matcher(page).replaceAll(""))
                .containsSubsequence(
                        "3 significant events",
                        "2011-09-14 01:4",
                        "one false alarm in",
                        "frequency in hertz",
                        "against the background",
                        "Loudest triggers",
                        "Triggers over time",
                        "Noise spectrum");
        assertThat(images.matcher(page).results())
                .map(image -> new String(Base64.getDecoder().decode(image.group(1)), UTF_8))
                .hasSize(3 * 8 + 5)
                .allMatch(svg -> svg.contains("<path") && !svg.contains("NaN"));
    }

    @Test
    void theRankingStatisticIsChosenByName() {
        assertThat(Run.rows(Run.of("scan", recording, "--ranking", "snr").out()))
                .isNotEmpty()
                .allMatch(row -> row.text("stat").equals(row.text("snr")))
                .anyMatch(row -> row.number("reduced_chisq") > 1);
        assertRefused(
                Run.of("scan", recording, "--ranking", "best"),
                "Available: coherent, newsnr, snr. If it comes from a plug-in, add its folder to --plugins.");
        assertRefused(Run.of("scan", recording, "--executor", "none"), "Available: threads");
        assertRefused(Run.of("scan", recording, "--spark", "local"), "tpopt-spark");
    }

    @Test
    void aModelForDetectionIsRefused() {
        Path model = folder.resolve("detect.tpopt");
        Run.of(
                "fit",
                "builtin:bbh",
                "-o",
                model,
                "--set=take=50",
                "--set=samples=1000",
                "--calibration=200",
                "--budget=2");

        assertRefused(Run.of("scan", recording, "--model", model), "--for-scan");
    }

    @Test
    void aLabelPicksADetector() {
        assertThat(Run.rows(Run.of("scan", "L1=" + recording).out()))
                .isNotEmpty()
                .allMatch(row -> row.text("detector").equals("L1"));
        assertRefused(Run.of("scan", "V1=" + recording), "holds H1, L1, but not V1");
        assertRefused(Run.of("scan", recording, "--segments", "L1=science.txt"), "--segments takes no label");
    }

    @Test
    void aLoudSignalInOneDetectorIsAnEventWithAnHonestLimit() throws IOException {
        Path events = folder.resolve("alone.csv");

        Run run = Run.of("scan", "L1=" + recording, "--events", events);

        assertThat(run.err())
                .contains("3 loud signals", "a glitch cannot be ruled out", "in L1, one false alarm in 89 seconds");
        assertThat(Run.rows(Files.readString(events)))
                .filteredOn(row -> row.number("stat") > 9)
                .hasSize(3)
                .allMatch(row ->
                        row.text("detectors").equals("L1") && row.number("far") > 1.0 / 96 && row.number("snr_2") == 0);
    }

    @Test
    void aBackgroundIsSavedUsedAndRefused() throws IOException {
        Path background = folder.resolve("saved.background");
        Path own = folder.resolve("own.csv");
        Path judged = folder.resolve("judged.csv");

        Run.of("scan", recording, "--events", own, "--save-background", background);
        Run run = Run.of("scan", recording, "--events", judged, "--background", background);

        assertThat(run.status()).as(run.err()).isZero();

        assertThat(judged).hasSameTextualContentAs(own);
        assertRefused(Run.of("scan", recording, "--background", background, "--ranking", "snr"), "--ranking coherent");
        assertRefused(Run.of("scan", recording, "--background", recording), "--save-background");
        assertRefused(
                Run.of("scan", recording, "--background", "none", "--work", folder, "--part", "0/2"), "no file none");
    }

    @Test
    void anUnreadableFileIsNamedAndTheRestCompletes() throws IOException {
        Path broken = Files.write(
                folder.resolve("H-H1_<b>-1000000096-4096.hdf5"), Arrays.copyOf(Files.readAllBytes(recording), 99));
        Path report = folder.resolve("partial.html");
        Run run = Run.of("scan", recording, broken, "--report", report);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.err()).contains("not searched: " + broken, "4096 s from 1000000096");
        assertThat(run.out()).isEqualTo(Run.of("scan", recording).out());
        assertThat(Files.readString(report)).contains("&lt;b&gt;").doesNotContain("<b>");
    }

    @Test
    void theJobsOfAnArrayMergeIntoTheWholeScan() {
        Path work = folder.resolve("work");
        for (int part = 0; part < 3; part++) {
            Run job = Run.of("scan", recording, "--work", work, "--part", part + "/3");
            assertThat(job.status()).as(job.err()).isZero();
            assertThat(job.out()).isEmpty();
        }
        Run merged = Run.of("scan", recording, "--work", work);
        assertThat(merged.err()).contains("2 of 2 spans are finished");
        assertThat(merged.out()).isEqualTo(Run.of("scan", recording).out());
    }

    @ParameterizedTest
    @ValueSource(strings = {"nan\n", "0\n", ""})
    void aRecordingWithNothingInItIsRefused(String line) throws IOException {
        Path file = Files.writeString(folder.resolve("nothing.txt"), line.repeat(20_000));
        Run run = Run.of("scan", file, "--rate", 1024);
        assertRefused(run, "nothing.txt");
        assertThat(run.err()).containsAnyOf("NaN", "empty");
    }

    @ParameterizedTest
    @ValueSource(strings = {"--threshold", "--cluster-window", "--gate", "--max-delay", "--slides", "--rate"})
    void nanIsNoValueOfAnOption(String option) {
        assertRefused(Run.of("scan", recording, option, "NaN"), option.equals("--rate") ? "rate" : option);
    }

    @Test
    void damagedModelsGetDifferentRefusals() throws IOException {
        Path saved = folder.resolve("whole.tpopt");
        try (Engine engine = Engine.create()) {
            new ModelLoader(Providers.load(), engine)
                    .load(ScanModel.DEFAULT, ScanModel.class)
                    .save(saved);
        }
        byte[] whole = Files.readAllBytes(saved);
        byte[] altered = whole.clone();
        altered[5000] ^= 1;
        byte[] later = whole.clone();
        later[8] = 99;
        Path file = folder.resolve("model");
        assertRefused(Run.of("scan", recording, "--model", Files.write(file, Arrays.copyOf(whole, 9000))), "truncated");
        assertRefused(Run.of("scan", recording, "--model", Files.write(file, altered)), "checksum");
        assertRefused(Run.of("scan", recording, "--model", Files.write(file, later)), "version");
    }

    private static void assertRefused(Run run, String words) {
        assertThat(run.err()).contains(words);
        assertThat(run.status()).isEqualTo(2);
    }

    @Test
    void aLongSignalHasNoCopyAMomentApart() {
        Path strain = folder.resolve("long.hdf");
        Run.of(
                "simulate",
                "recording",
                "-o",
                strain,
                "--model=builtin:cbc",
                "--detectors=H1",
                "--duration=96",
                "--injections=4",
                "--snr=40");

        List<Run.Row> triggers = Run.rows(
                Run.of("scan", strain, "--model=builtin:cbc", "--threshold=7").out());

        assertThat(triggers.stream().filter(row -> row.number("snr") > 20))
                .hasSize(4)
                .allSatisfy(signal -> assertThat(triggers)
                        .filteredOn(row -> Math.abs(row.number("time") - signal.number("time")) < 1)
                        .containsExactly(signal));
    }

    @Test
    void aBackgroundOfTheEarlierDefaultModelSelectsIt() {
        Path background = folder.resolve("earlier.background");
        Run earlier = Run.of("scan", recording, "--model=builtin:bbh-1", "--save-background", background);

        Run later = Run.of("scan", recording, "--background", background);

        assertThat(later.err()).contains("was made with an earlier builtin:bbh");
        assertThat(later.out())
                .isEqualTo(earlier.out())
                .isNotEqualTo(Run.of("scan", recording).out());
    }
}

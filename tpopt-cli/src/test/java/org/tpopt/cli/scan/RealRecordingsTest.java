package org.tpopt.cli.scan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.cli.scan.Run.Row;
import org.tpopt.core.io.NpyWriter;

/** Default settings on public data, against the published events and the cardiologists' labels. */
class RealRecordingsTest {
    @TempDir
    Path folder;

    @Test
    void publishedEventsAreFoundAtTheirSnrAndNoGlitchOutranksAny() throws IOException {
        List<Row> events = Run.rows(Files.readString(Run.data("events.csv")));
        double weakestEvent = Double.POSITIVE_INFINITY;
        List<Double> others = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        for (Row event : events) {
            boolean strong = event.number("published_snr") >= 9;
            if (!strong && event.number("has_glitch") == 0) {
                continue;
            }
            for (Row trigger :
                    Run.rows(Run.of("scan", Run.data(event.text("file"))).out())) {
                if (Math.abs(trigger.number("time") - event.number("event_gps")) >= 0.1) {
                    others.add(trigger.number("stat"));
                } else if (strong) {
                    ratios.add(trigger.number("snr") / event.number("published_snr"));
                    weakestEvent = Math.min(weakestEvent, trigger.number("stat"));
                }
            }
        }
        others.sort(Comparator.reverseOrder());
        System.out.println(
                "SNR over published: " + ratios.stream().mapToDouble(r -> r).summaryStatistics()
                        + "; weakest event's stat " + weakestEvent + "; loudest others " + others.subList(0, 2));
        assertThat(ratios).hasSize(13).allMatch(ratio -> ratio >= 0.88 && ratio <= 1.15);
        assertThat(others.get(0)).isLessThan(weakestEvent);
    }

    @Test
    void everyEventOfTwoDetectorsWithANetworkSnrOfEightAndAHalfTopsItsFiles() throws IOException {
        Map<String, List<Row>> byEvent = Run.rows(Files.readString(Run.data("events.csv"))).stream()
                .collect(Collectors.groupingBy(
                        row -> row.text("event") + " " + row.text("duration_s"), TreeMap::new, Collectors.toList()));
        List<List<Row>> pairs = byEvent.values().stream()
                .filter(rows -> rows.size() == 2
                        && Math.hypot(
                                        rows.get(0).number("published_snr"),
                                        rows.get(1).number("published_snr"))
                                >= 8.5)
                .toList();

        assertThat(pairs).hasSize(11).allSatisfy(rows -> {
            Row top = loudestEvents(
                            Run.data(rows.get(0).text("file")),
                            Run.data(rows.get(1).text("file")))
                    .get(0);
            assertThat(top.number("time"))
                    .as(rows.get(0).text("event"))
                    .isCloseTo(rows.get(0).number("event_gps"), within(0.1));
            assertThat(top.number("louder_slides"))
                    .as(rows.get(0).text("event"))
                    .isZero();
        });
    }

    @Test
    void loudEventsOfWholeNetworksAreAnnouncedAndNoiseIsNot() throws IOException {
        Path events = folder.resolve("events.csv");
        List<Double> elsewhere = new ArrayList<>();
        for (Row published : Run.rows(Files.readString(Run.data("networks/published.csv")))) {
            String name = published.text("event");
            Run run = Run.of("scan", Run.data("networks/" + name + ".hdf"), "--events", events);
            List<Row> found = Run.rows(Files.readString(events));
            Predicate<Row> isIt = row -> Math.abs(row.number("time") - published.number("time")) < 0.2;
            // The searched time is a little under the file's, so this is a little stricter than the summary.
            found.stream()
                    .filter(isIt.negate())
                    .filter(row -> row.number("far") * 0.8 * published.number("seconds") <= 0.01)
                    .forEach(row -> elsewhere.add(row.number("time")));
            if (!published.text("snr").isEmpty() && published.number("snr") >= 10.5) {
                Row top = Collections.max(found, Comparator.comparingDouble(row -> row.number("stat")));
                assertThat(top).as(name).matches(isIt);
                assertThat(top.number("stat")).as(name).isGreaterThan(0.7 * top.number("snr"));
                assertThat(run.err())
                        .as(name)
                        .contains("(GPS " + top.text("time").substring(0, 12));
            }
            if (name.startsWith("GW190513")) {
                assertThat(run.err())
                        .containsPattern("Warning: L1, .*scattered light")
                        .doesNotContain("L1: 0 triggers");
            }
        }
        assertThat(elsewhere).hasSizeLessThanOrEqualTo(1);
    }

    @Test
    void gw170814IsOneEventOfThreeDetectors() throws IOException {
        List<Row> events = loudestEvents(Stream.of("H-H1", "L-L1", "V-V1")
                .map(name -> Run.data("three-detectors/" + name + "_GWOSC_4KHZ_R1-1186741846-32.hdf5"))
                .toArray(Path[]::new));

        assertThat(events)
                .filteredOn(row -> Math.abs(row.number("time") - 1186741861.53) < 1)
                .containsExactly(events.get(0));
        assertThat(events.get(0).text("detectors")).isEqualTo("H1 L1 V1");
        assertThat(events.get(0).number("snr_3")).isBetween(3.0, 5.5);
        assertThat(events.get(0).number("louder_slides")).isZero();
    }

    private List<Row> loudestEvents(Path... files) throws IOException {
        Path events = folder.resolve("events.csv");
        Run run = Run.of(Stream.concat(Stream.of("scan", "--events", events), Stream.of(files))
                .toArray());
        assertThat(run.status()).as(run.err()).isZero();
        return Run.rows(Files.readString(events)).stream()
                .sorted(Comparator.comparingDouble(row -> -row.number("stat")))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"builtin:bns", "builtin:cbc"})
    void gw170817IsTheTopEventInSpiteOfTheGlitch(String model) throws IOException {
        Path events = folder.resolve("events.csv");
        List<Object> arguments = new ArrayList<>(List.of("scan", "--model", model, "--events", events));
        for (String name : List.of("H-H1", "L-L1", "V-V1")) {
            arguments.add(Run.data("three-detectors/" + name + "_GWOSC_4KHZ_R1-1187008867-32.hdf5"));
        }

        Run run = Run.of(arguments.toArray());

        Row top = Run.rows(Files.readString(events)).stream()
                .max(Comparator.comparingDouble(row -> row.number("stat")))
                .orElseThrow();
        System.out.println(model + ": " + top);
        assertThat(run.err()).contains("The model covers", "gated: 118700888");
        assertThat(top.number("time")).isCloseTo(1187008882.43, within(0.05));
        assertThat(top.number("snr")).isGreaterThan(25);
        assertThat(top.number("mchirp")).isCloseTo(1.1976, withinPercentage(0.5));
        assertThat(Math.pow(top.number("mass1") * top.number("mass2"), 0.6)
                        / Math.pow(top.number("mass1") + top.number("mass2"), 0.2))
                .isCloseTo(1.1976, withinPercentage(0.5));
    }

    @ParameterizedTest
    @CsvSource({"90, 162", "180, 180", "36, 54"})
    void heartbeatsAreFoundFromFiveMinutesOfExamples(int before, int after) throws IOException {
        Path lead = Run.data("ecg/mitdb100_MLII_360Hz_mV.npy");
        int[] beats = Run.rows(Files.readString(Run.data("ecg/mitdb100_beats.csv"))).stream()
                .mapToInt(row -> (int) row.number("sample"))
                .toArray();
        int split = 300 * 360;
        double[] samples = new double[split];
        try (Recording recording = new Sources(Providers.load())
                .openRecordings(Input.of(lead).with("rate", 360))
                .get(0)) {
            recording.read(0, split, samples, 0);
        }
        int[] early = Arrays.stream(beats)
                .filter(beat -> beat >= before && beat + after <= split)
                .toArray();
        Matrix examples = Matrix.zeros(early.length, before + after);
        for (int row = 0; row < early.length; row++) {
            for (int i = 0; i < before + after; i++) {
                examples.set(row, i, (float) samples[early[row] - before + i]);
            }
        }
        NpyWriter.write(folder.resolve("beats.npy"), examples);
        Path model = folder.resolve("beats.tpopt");
        assertThat(Run.of("fit", folder.resolve("beats.npy"), "--for-scan", "--rate", 360, "-o", model)
                        .status())
                .isZero();
        double[] found = Run.rows(
                        Run.of("scan", lead, "--rate", 360, "--model", model).out())
                .stream()
                .mapToDouble(row -> 360 * row.number("time"))
                .filter(sample -> sample >= split)
                .toArray();
        int[] late = Arrays.stream(beats).filter(beat -> beat >= split).toArray();
        long hits = Arrays.stream(late)
                .filter(beat -> Arrays.stream(found).anyMatch(sample -> Math.abs(sample - beat) < 18))
                .count();
        System.out.println(hits + " of " + late.length + " beats found, by " + found.length + " triggers");
        assertThat((double) hits).isGreaterThan(0.995 * late.length).isGreaterThan(0.995 * found.length);
    }
}

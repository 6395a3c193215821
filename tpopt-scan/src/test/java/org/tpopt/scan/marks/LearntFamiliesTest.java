package org.tpopt.scan.marks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.tpopt.scan.marks.Wavelets.BAND;
import static org.tpopt.scan.marks.Wavelets.record;
import static org.tpopt.scan.marks.Wavelets.scan;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Mark;
import org.tpopt.api.Pick;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Recording;
import org.tpopt.api.Sources;
import org.tpopt.core.ModelLoader;
import org.tpopt.scan.MarkRequest;
import org.tpopt.scan.ScanFitSettings;
import org.tpopt.scan.ScanFitter;
import org.tpopt.scan.ScanModel;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.marks.Wavelets.Wavelet;

/** Charts from marks, signals that overlap, picks and labels, each against a simulation's truth. */
class LearntFamiliesTest {
    private static final double RATE = 1000;

    /** A signal at a time, as a formula of the channel and of the seconds since. */
    private record Hidden(Mark mark, ToDoubleBiFunction<Integer, Double> formula) {}

    private static Map<String, Recording> simulate(int channels, double seconds, int seed, List<Hidden> signals) {
        Map<String, Recording> files = new HashMap<>();
        for (int c = 0; c < channels; c++) {
            SplittableRandom random = new SplittableRandom(100L * seed + c);
            double[] samples = DoubleStream.generate(random::nextGaussian)
                    .limit((int) (seconds * RATE))
                    .toArray();
            for (Hidden signal : signals) {
                for (int i = (int) ((signal.mark.time() - 0.2) * RATE); i < (signal.mark.time() + 1.5) * RATE; i++) {
                    samples[i] += signal.formula.applyAsDouble(c, i / RATE - signal.mark.time());
                }
            }
            files.put("c" + c, new Scans.Memory("c" + c, 0, RATE, samples));
        }
        return files;
    }

    private static MarkedModel fit(Map<String, Recording> files, MarkRequest request, ScanFitSettings settings) {
        Sources sources = new Sources(Providers.of(List.of(new Scans.MemorySource(files::get))));
        return (MarkedModel) new ScanFitter(Providers.load(), Scans.ENGINE, Progress.silent())
                .fitMarks(request.withRecordings(Scans.names(files)), sources, settings);
    }

    private static MarkRequest marks(List<Hidden> signals, double before, double after) {
        return MarkRequest.of(signals.stream().map(Hidden::mark).toList(), before, after);
    }

    /** A spike of one of three units, which is largest in its own channel, and wider by a share. */
    private static Hidden spike(double time, int unit, double wider) {
        return new Hidden(new Mark(time, "u" + unit), (channel, t) -> {
            double u = t / (0.004 * (1 + 0.2 * unit + wider));
            return 25.0 / (1 + Math.abs(channel - unit)) * (u * u - 1) * Math.exp(-u * u / 2);
        });
    }

    /** Each unit fires about four times a second, whatever the others do. */
    private static List<Hidden> spikes(double seconds, int seed, double variety) {
        SplittableRandom random = new SplittableRandom(seed);
        List<Hidden> spikes = new ArrayList<>();
        for (int unit = 0; unit < 3; unit++) {
            for (double time = 2 + random.nextDouble();
                    time < seconds - 3;
                    time += 0.06 + 0.2 * random.nextExponential()) {
                spikes.add(spike(time, unit, variety * random.nextDouble(-1, 1)));
            }
        }
        spikes.sort(Comparator.comparingDouble(spike -> spike.mark.time()));
        return spikes;
    }

    private static MarkedModel fitSpikes(double variety) {
        List<Hidden> marked = spikes(40, 1, variety);
        return fit(simulate(3, 40, 1, marked), marks(marked, 0.025, 0.025), ScanFitSettings.defaults());
    }

    private static long found(List<Hidden> hidden, List<Trigger> triggers) {
        return hidden.stream()
                .filter(one -> triggers.stream()
                        .anyMatch(trigger -> trigger.label().equals(one.mark.label())
                                && Math.abs(trigger.time() - one.mark.time()) < 0.003))
                .count();
    }

    @Test
    void eachUnitBecomesOneCleanMeanAndSpikesThatCoincideAreAllFound() throws IOException {
        MarkedModel model = fitSpikes(0);
        // Every one of these overlaps another, by up to all of its width.
        List<Hidden> pairs = IntStream.range(0, 60)
                .boxed()
                .flatMap(i -> Stream.of(spike(3 + 0.3 * i, i % 3, 0), spike(3 + 0.3003 * i, (i + 1) % 3, 0)))
                .toList();

        List<Trigger> triggers = scan(model, simulate(3, 25, 2, pairs)).triggers();

        assertThat(model.templates()).extracting(MarkTemplate::label).containsExactlyInAnyOrder("u0", "u1", "u2");
        assertThat(found(pairs, triggers)).isEqualTo(pairs.size());
        assertThat(triggers).hasSize(pairs.size()).allMatch(trigger -> Math.abs(trigger.amplitude() - 1) < 0.15);
    }

    @Test
    void aDirectionIsLearntWhereTheMarksVaryAndLeavesLittle(@TempDir Path folder) throws IOException {
        MarkedModel model = fitSpikes(0.2);
        model.save(folder.resolve("model"));
        ScanModel loaded = new ModelLoader(Providers.load(), Scans.ENGINE)
                .load(folder.resolve("model").toString(), ScanModel.class);
        // Long enough for two spans.
        List<Hidden> later = spikes(400, 3, 0.2);
        Map<String, Recording> files = simulate(3, 400, 3, later);

        ScanResult result = scan(loaded, files);

        assertThat(model.templates()).allMatch(template -> template.directions() > 0);
        assertThat(found(later, result.triggers())).isGreaterThan((long)
                (0.995 * Math.max(later.size(), result.triggers().size())));
        // A mean alone would leave 2% of a squared SNR of 17,000, in some 35 degrees of freedom: a reduced chi-squared
        // of 10.
        assertThat(result.triggers().stream()
                        .mapToDouble(Trigger::reducedChiSquared)
                        .average()
                        .orElseThrow())
                .isLessThan(2);
        assertThat(Wavelets.rows(scan(model, files))).isEqualTo(Wavelets.rows(result));
        assertThat(result.report()).contains("Template 0 u", "Which marks became which template");
    }

    /** A falling whistle, whose samples' squares add up to its squared SNR. */
    private static Hidden whistle(double time, double snr, SplittableRandom random) {
        double seconds = random.nextDouble(0.7, 1);
        double hertz = random.nextDouble(110, 160);
        double phase = random.nextDouble();
        return new Hidden(
                new Mark(time, ""),
                (channel, t) -> t < 0 || t > seconds
                        ? 0
                        : snr
                                / Math.sqrt(seconds * RATE * 3 / 16)
                                * Math.pow(Math.sin(Math.PI * t / seconds), 2)
                                * Math.cos(2 * Math.PI * (hertz * t * (1 - 0.15 * t / seconds) + phase)));
    }

    @Test
    void tenWhistlesAreDeformedIntoAFamilyThatRecoversMoreThanTheyDoAlone() throws IOException {
        SplittableRandom random = new SplittableRandom(4);
        List<Hidden> marked = IntStream.range(0, 10)
                .mapToObj(i -> whistle(3 + 4 * i, 100, random))
                .toList();
        List<Hidden> later = IntStream.range(0, 30)
                .mapToObj(i -> whistle(3 + 5 * i, 40, random))
                .toList();
        Map<String, Recording> files = simulate(1, 45, 4, marked);
        MarkRequest request = marks(marked, 0, 1.1);

        List<Trigger> learnt = scan(fit(files, request, ScanFitSettings.defaults()), simulate(1, 160, 5, later))
                .triggers();
        List<Trigger> rigid = scan(
                        fit(files, request.withStretch(0).withShift(0), ScanFitSettings.defaults()),
                        simulate(1, 160, 5, later))
                .triggers();

        assertThat(learnt).hasSize(later.size());
        assertThat(learnt.stream().mapToDouble(Trigger::snr).average().orElseThrow())
                .isCloseTo(40, withinPercentage(5));
        assertThat(rigid.stream().mapToDouble(Trigger::snr).average().orElseThrow())
                .isLessThan(36);
    }

    @Test
    void aLargeSignalOfAKindThatWasNotMarkedIsUnknown() throws IOException {
        List<Hidden> beats = IntStream.range(0, 200)
                .mapToObj(i -> i % 4 < 3 ? spike(2 + 0.2 * i, 0, 0) : spike(2 + 0.2 * i, 2, 0.6))
                .toList();
        List<Hidden> marked =
                beats.stream().filter(beat -> beat.mark.label().equals("u0")).toList();

        List<Trigger> triggers = scan(
                        fit(simulate(3, 45, 6, beats), marks(marked, 0.025, 0.025), ScanFitSettings.defaults()),
                        simulate(3, 45, 7, beats))
                .triggers();

        assertThat(triggers)
                .zipSatisfy(
                        beats,
                        (trigger, beat) ->
                                assertThat(trigger.label()).isEqualTo(marked.contains(beat) ? "u0" : "unknown"));
    }

    @Test
    void picksMakeOneEventAndEachChannelGivesItsLag() throws IOException {
        List<Pick> picks = List.of(
                new Pick(new Mark(30.5, ""), "", "north", "P"),
                new Pick(new Mark(30.2, "quake"), "", "east", "P"),
                new Pick(new Mark(30.8, ""), "", "up", "S"),
                new Pick(new Mark(30.9, ""), "", "west", "S"));
        MarkedModel model =
                fit(record(100, 1, List.of(Wavelet.of(30, 100))), MarkRequest.ofPicks(picks, 0.2, 0.2), BAND);
        Map<String, Recording> files = record(100, 2, List.of(Wavelet.of(50, 60)));
        files.put("north", record(100, 2, List.of(Wavelet.of(50.007, 30))).get("north"));

        List<Trigger> triggers =
                scan(ScanRequest.of(model).withByChannel(true), files).triggers();

        assertThat(model.provenance().get(MarkedModel.LEFT_OUT)).contains("picks of west");
        assertThat(triggers).extracting(Trigger::label).containsExactly("quake");
        List<Arrival> arrivals = ((MarkMatch) triggers.get(0)).arrivals();
        assertThat(arrivals).extracting(Arrival::phase).containsExactly("P", "P", "S");
        assertThat(arrivals.stream().mapToDouble(Arrival::time).toArray())
                .containsExactly(new double[] {50.2, 50.507, 50.8}, within(4e-4));
        assertThat(arrivals.stream().mapToDouble(Arrival::amplitude).toArray())
                .containsExactly(new double[] {0.6, 0.3, 0.6}, within(0.02));
        assertThatThrownBy(() -> scan(model, files).writeByChannel(OutputStream.nullOutputStream()))
                .hasMessageContaining("by-channel");
    }

    @Test
    void theInterleavedPicksOfASwarmAreGroupedInTheirOrder() {
        List<Pick> picks = IntStream.range(0, 9)
                .mapToObj(i ->
                        new Pick(new Mark(10 + 2 * (i % 3) + 1.5 * Math.floorDiv(i, 3), ""), "", "S" + i / 3, "P"))
                .toList();

        List<MarkedSignal> signals = new PickGrouper(
                        List.of("XX.S0..HHZ", "XX.S1..HHZ", "XX.S2..HHZ"), 4, new LeftOutMarks(), Progress.silent())
                .signals(picks);

        assertThat(signals).extracting(signal -> signal.mark().time()).containsExactly(10.0, 12.0, 14.0);
        assertThat(signals)
                .allSatisfy(signal -> assertThat(signal.picks())
                        .extracting(ChannelPick::delay)
                        .containsExactly(0.0, 1.5, 3.0));
    }

    @Test
    void theThirdVersionOfTheFileStillFindsItsSignals() throws Exception {
        Path file =
                Path.of(LearntFamiliesTest.class.getResource("spikes-v3.tpopt").toURI());
        ScanModel model = new ModelLoader(Providers.load(), Scans.ENGINE).load(file.toString(), ScanModel.class);
        List<Hidden> pair = List.of(spike(5, 0, 0.1), spike(5.004, 2, -0.1));

        assertThat(found(pair, scan(model, simulate(3, 10, 8, pair)).triggers()))
                .isEqualTo(2);
    }
}

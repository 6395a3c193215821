package org.tpopt.scan.network.rank;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.tpopt.api.Recording;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Event;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.ScanResult;
import org.tpopt.scan.Scans;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.examples.WholeSeries;
import org.tpopt.scan.pipeline.ThreadExecutor;
import org.tpopt.scan.simulate.Injection;

/** What short scans of the default model announce, where the detectors are unequal or something is very loud. */
class SignificanceTest {
    private static final int SECONDS = 48;
    private static final double RATE = 1024;

    @TempDir
    Path folder;

    @Test
    void aQuietDetectorCostsALoudSignalLittleAndThereIsNoCliff() throws IOException {
        Recording loud = strain("L1", signal(20, 20));
        double alone = top(scan(Scans.REQUEST, loud)).stat();
        List<Double> stats = new ArrayList<>();
        for (double snr : new double[] {0, 3, 4.5, 5.5, 6.5}) {
            stats.add(top(scan(Scans.REQUEST, loud, strain("H1", signal(20, snr))))
                    .stat());
        }

        assertThat(stats).allSatisfy(stat -> assertThat(stat).isCloseTo(alone, withinPercentage(10)));
    }

    @Test
    void aSignalThatOneDetectorCarriesIsListedClaimsNoLowRateAndHidesNoOther() throws IOException {
        ScanResult result =
                scan(Scans.REQUEST, strain("L1", signal(20, 25), signal(35, 8)), strain("H1", signal(35, 8)));

        Event carried = top(result);
        assertThat(carried.carriedBy()).isEqualTo("L1");
        assertThat(carried.stat()).isGreaterThan(20);
        assertThat(carried.far() * SECONDS).isGreaterThan(0.05);
        Event shared = at(result, 35);
        assertThat(shared.carriedBy()).isEmpty();
        assertThat(shared.far() * SECONDS).isLessThan(0.01);
        assertThat(String.join("\n", result.summary()))
                .contains("1 significant event", "1 loud signal carried by one detector", "carried by L1");
    }

    @Test
    void manySignalsThatOneDetectorCarriesAreAllListedAtTheirStat() throws IOException {
        Injection[] signals =
                IntStream.range(0, 8).mapToObj(i -> signal(6 + 5 * i, 20)).toArray(Injection[]::new);

        ScanResult result = scan(Scans.REQUEST, strain("L1", signals), strain("H1"));

        assertThat(result.events())
                .filteredOn(event -> event.snr() > 15)
                .hasSize(8)
                .allSatisfy(event -> assertThat(event.stat()).isCloseTo(event.snr(), withinPercentage(12)));
        assertThat(String.join("\n", result.summary())).contains("8 loud signals carried by one detector");
    }

    @Test
    void aBackgroundThatLacksADetectorStillGivesRates() throws IOException {
        Path file = folder.resolve("two.background");
        Scans.Memory dead = strain("V1");
        Arrays.fill(dead.samples(), Double.NaN);
        scan(Scans.REQUEST, strain("H1"), strain("L1"), dead).writeBackground(file);

        ScanResult result =
                scan(Scans.REQUEST.withBackground(file), strain("H1"), strain("L1"), strain("V1", signal(20, 15)));

        assertThat(result.events()).isNotEmpty().allMatch(event -> event.far() > 0 && event.far() < 1);
        assertThat(result.warnings()).singleElement().asString().startsWith("V1: The background has none");
    }

    @Test
    void ratesFollowTheStatButForCarriedEvents() throws IOException {
        Injection[] signals =
                IntStream.range(0, 8).mapToObj(i -> signal(6 + 5 * i, 5 + i)).toArray(Injection[]::new);

        List<Event> events = scan(Scans.REQUEST, strain("L1", signals), strain("H1", signals))
                .events();

        assertThat(events.stream()
                        .filter(event -> event.carriedBy().isEmpty())
                        .sorted(Comparator.comparingDouble(event -> -event.stat()))
                        .map(Event::far))
                .hasSizeGreaterThan(8)
                .isSorted();
    }

    @Test
    void anEventsTemplateFitsItsDetectorsTogetherAtLeastAsWellAsItsTriggers() throws IOException {
        Injection signal = Scans.signal(20, 0.4, 10);
        Scans.Memory[] both = {strain("H1", signal), strain("L1", signal)};
        List<Whitened> data = List.of(Scans.whiten(Scans.MODEL, both[0]), Scans.whiten(Scans.MODEL, both[1]));
        ToDoubleFunction<TemplatePoint> squaredSnr = point -> data.stream()
                .map(one -> WholeSeries.snr(one, Scans.MODEL.waveform(point), 64 * 1024))
                .mapToDouble(z -> IntStream.range(19 * (int) RATE, 21 * (int) RATE)
                        .mapToDouble(i -> Lanes.power(z, i, 0))
                        .max()
                        .orElseThrow())
                .sum();

        ScanResult result = scan(Scans.REQUEST, both);

        double joint = squaredSnr.applyAsDouble(((NetworkEvent) top(result)).bestFit());
        double[] alone = result.triggers().stream()
                .filter(trigger -> trigger.snr() > 8)
                .mapToDouble(trigger -> squaredSnr.applyAsDouble(
                        ((RankedTrigger) trigger).peak().point()))
                .sorted()
                .toArray();
        assertThat(alone).hasSize(2);
        assertThat(alone[0]).isBetween(0.8 * joint, joint);
        // A trigger may be lucky, and the best of random draws lacks about this much of the maximum.
        assertThat(alone[1]).isLessThan(joint + 1);
    }

    @Test
    void anEnormousSignalIsNotGated() throws IOException {
        Injection signal = Scans.signal(30, 0.3, 30_000);

        ScanResult result = scan(Scans.REQUEST.withThreshold(3000), strain("L1", signal));

        assertThat(result.gated("L1")).isEmpty();
        assertThat(top(result).time()).isCloseTo(signal.time(), within(0.01));
    }

    @Test
    void theEchoesOfAVeryLoudSignalAreNoEvents() throws IOException {
        Injection signal = Scans.signal(30, 0.3, 500);

        ScanResult result = scan(Scans.REQUEST, strain("L1", signal), strain("H1", signal));

        assertThat(top(result).time()).isCloseTo(signal.time(), within(0.01));
        assertThat(result.warnings()).anyMatch(warning -> warning.contains("has echoes"));
        // Templates that end after the merger cross its track.
        assertThat(result.events())
                .filteredOn(event -> event.time() > signal.time() - 1 && event.far() * SECONDS < 0.01)
                .containsExactly(top(result));
    }

    @Test
    void aFaintSignalJustAfterAVeryLoudOneHasTheSnrThatItHasAlone() throws IOException {
        Injection faint = Scans.signal(33, 0.5, 10);
        Injection loud = Scans.signal(30, 0.3, 2000);

        Event alone = at(scan(Scans.REQUEST, strain("L1", faint)), 33);
        ScanResult both = scan(Scans.REQUEST, strain("L1", loud, faint));

        assertThat(both.triggers())
                .filteredOn(trigger -> trigger.stat() > 8)
                .extracting(Trigger::snr)
                .satisfiesExactly(
                        snr -> assertThat(snr).isCloseTo(2000, withinPercentage(5)),
                        // The loud signal also changes what so short a recording says of its PSD.
                        snr -> assertThat(snr).isCloseTo(alone.snr(), withinPercentage(10)));
    }

    @Test
    void aMergerDuringAVeryLoudInspiralIsNotGatedWithItsRemains() throws IOException {
        List<Template> templates = Scans.MODEL.templates();
        int longest =
                Quantiles.argMax(0, templates.size(), i -> templates.get(i).before());
        int shortest =
                Quantiles.argMax(0, templates.size(), i -> -templates.get(i).before());
        Injection inspiral = new Injection(Scans.START + 30, longest, 150, 1);
        Injection merger =
                new Injection(inspiral.time() - 0.8 * templates.get(longest).before(), shortest, 40, 1);

        ScanResult result = scan(Scans.REQUEST.withClusterWindow(0.2), strain("L1", inspiral, merger));

        assertThat(result.triggers())
                .anyMatch(trigger -> Math.abs(trigger.time() - merger.time()) < 0.05 && trigger.snr() > 34);
    }

    @Test
    void gatesInTwoDetectorsAtOnceAreNamedAndHideNoSignalThatRunsThroughThem() throws IOException {
        Injection later = Scans.signal(27, 0.95, 15);
        Scans.Memory[] both = {strain("H1", later), strain("L1", later)};
        for (Scans.Memory one : both) {
            one.samples()[20 * (int) RATE] += 1e-18;
        }

        ScanResult result = scan(Scans.REQUEST, both);

        assertThat(at(result, 27).louderSlides()).isZero();
        assertThat(result.warnings()).hasSize(2).allMatch(warning -> warning.contains("gated at the same time"));
    }

    @Test
    void aGlitchInOneDetectorErasesNoSignalOfTheOthers() throws IOException {
        Scans.Memory knocked = strain("V1");
        for (int i = -100; i <= 100; i++) {
            knocked.samples()[20 * (int) RATE + i] += 3e-21 * Math.exp(-i * i / 400.0) * Math.cos(0.35 * i);
        }

        ScanResult result = scan(Scans.REQUEST, strain("H1", signal(20, 9)), strain("L1", signal(20, 9)), knocked);

        assertThat(result.gated("V1")).isEmpty();
        assertThat(top(result).stat()).isGreaterThan(10);
        assertThat(String.join("\n", result.summary())).contains("1 significant event", "V1 has a glitch there");
    }

    @Test
    void aDetectorOfNoUseIsNamed() throws IOException {
        Scans.Memory deaf = strain("V1");
        Arrays.setAll(deaf.samples(), i -> 100 * deaf.samples()[i]);
        Scans.Memory dead = strain("H1");
        Arrays.fill(dead.samples(), Double.NaN);

        assertThat(scan(Scans.REQUEST, dead, strain("L1"), deaf).warnings())
                .satisfiesExactly(
                        first -> assertThat(first).startsWith("H1: Nothing could be searched"),
                        second -> assertThat(second).startsWith("V1: ").contains("times the amplitude of L1's"));
    }

    @Test
    void anotherRunsBackgroundIsNamedAndIsDoubtedOnlyIfTheNoiseIsWorse() throws IOException {
        Path file = folder.resolve("quiet.background");
        scan(Scans.REQUEST, Scans.simulate("H1", RATE, 100), Scans.simulate("L1", RATE, 100))
                .writeBackground(file);
        ScanRequest judged = Scans.REQUEST.withBackground(file);
        // Four must fare worse than half their slides, which ten would miss one time in six.
        Injection[] many =
                IntStream.range(0, 15).mapToObj(i -> signal(6 + 2.5 * i, 12)).toArray(Injection[]::new);

        ScanResult signals = scan(judged, strain("H1", many), strain("L1", many));
        assertThat(signals.warnings()).isEmpty();
        assertThat(String.join("\n", signals.summary())).contains("rates are from the background " + file);

        // In one detector alone, the same chirps are glitches.
        ScanResult glitches = scan(judged, strain("H1"), strain("L1", many));
        assertThat(glitches.warnings()).singleElement().asString().startsWith("L1: The noise is much worse");
        assertThat(top(glitches).carriedBy()).isEqualTo("L1");

        Scans.Memory noisy = strain("H1");
        Arrays.setAll(noisy.samples(), i -> 3 * noisy.samples()[i]);
        assertThat(scan(judged, noisy, strain("L1")).warnings())
                .singleElement()
                .asString()
                .contains("H1: ", "times the amplitude of the background's");
    }

    @Test
    void aLoudChirpInOneDetectorIsNoRarerThanOnceInTheBackground() throws IOException {
        Path file = folder.resolve("plain.background");
        scan(Scans.REQUEST, Scans.simulate("H1", RATE, 200), Scans.simulate("L1", RATE, 200))
                .writeBackground(file);

        Injection[] chirps =
                IntStream.range(0, 5).mapToObj(i -> signal(8 + 8 * i, 14)).toArray(Injection[]::new);

        ScanResult result = scan(Scans.REQUEST.withBackground(file), strain("H1"), strain("L1", chirps));

        // H1's noise bears each out by chance, so its rate is that of the background times a uniform number.
        assertThat(result.events().stream()
                        .filter(event -> event.stat() > 10)
                        .mapToDouble(event -> event.far() * 200)
                        .average()
                        .orElseThrow())
                .isBetween(0.15, 0.9);
    }

    @Test
    void theSameDataUnderTwoNamesAreNamed() throws IOException {
        Scans.Memory one = strain("H1");

        ScanResult result = scan(Scans.REQUEST, one, new Scans.Memory("L1", one.start(), one.rate(), one.samples()));

        assertThat(result.warnings()).singleElement().asString().startsWith("L1: Its peaks are just those of H1");
    }

    private static Injection signal(double seconds, double snr) {
        return Scans.signal(seconds, 0.15, snr);
    }

    private static Scans.Memory strain(String detector, Injection... signals) {
        return Scans.simulate(detector, RATE, SECONDS, signals);
    }

    private static Event top(ScanResult result) {
        return result.events().stream()
                .max(Comparator.comparingDouble(Event::stat))
                .orElseThrow();
    }

    private static Event at(ScanResult result, double seconds) {
        return result.events().stream()
                .filter(event -> Math.abs(event.time() - Scans.START - seconds) < 0.1)
                .findFirst()
                .orElseThrow();
    }

    private static ScanResult scan(ScanRequest request, Recording... recordings) throws IOException {
        Map<String, Recording> files = new HashMap<>();
        Arrays.stream(recordings).forEach(one -> files.put(one.detector(), one));
        return Scans.scanner(files::get, new Coherent(), new ThreadExecutor(), Scans.ENGINE)
                .scan(request.withRecordings(Scans.names(files)));
    }
}

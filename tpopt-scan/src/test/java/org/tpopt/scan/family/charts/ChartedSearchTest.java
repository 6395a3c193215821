package org.tpopt.scan.family.charts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.api.Matrix;
import org.tpopt.api.Recording;
import org.tpopt.api.Spectrum;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Interval;
import org.tpopt.scan.ScanRequest;
import org.tpopt.scan.Scans;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.network.rank.InstrumentResult;
import org.tpopt.scan.simulate.Injection;
import org.tpopt.scan.simulate.Simulator;

/** The search in charts, against brute force in the time domain. */
class ChartedSearchTest {
    private static final double RATE = 1024;
    private static final ChartFamily STARS = Scans.builtIn("builtin:bns");

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.4, 0.98})
    void aTriggersSnrIsThatOfItsTemplateOverTheWholeSignal(double fraction) throws IOException {
        Whitened data = Scans.whiten(Scans.MODEL, Scans.simulate("H1", RATE, 96, Scans.signal(60, fraction, 12)));

        SnrPeak peak = loudest(Scans.MODEL, data, 60);

        assertThat(peak.snr()).isGreaterThan(9).isCloseTo(bruteForce(Scans.MODEL, data, peak), withinPercentage(0.3));
    }

    /** The first and the last chart of two groups of references, which are the furthest from the phase that it shares. */
    @Test
    void aSharedUpperBandGivesTheSnrOfTheWholeSignal() throws IOException {
        for (ReferenceChirps.Group group : new ReferenceChirps(STARS).groups.subList(0, 2)) {
            List<ReferenceChirps.Reference> references = group.references();
            for (int chart : new int[] {
                references.get(0).charts()[0],
                references.get(references.size() - 1).charts()[0]
            }) {
                double[] samples = new Simulator(STARS, Simulator::advancedLigo, RATE, 5)
                        .samples(
                                "H1",
                                Scans.START,
                                (int) (96 * RATE),
                                List.of(new Injection(Scans.START + 85.0, chart, 20, 1)),
                                Scans.ENGINE);
                Whitened data = Scans.whiten(STARS, new Scans.Memory("H1", Scans.START, RATE, samples));

                SnrPeak peak = loudest(STARS, data, 85);

                assertThat(peak.snr())
                        .isGreaterThan(17)
                        .isCloseTo(bruteForce(STARS, data, peak), withinPercentage(0.3));
            }
        }
    }

    @Test
    void takingAPeaksWaveformOutLowersTheEnergyByItsSquaredSnr() throws IOException {
        Injection signal = Scans.signal(30, 0.6, 40);
        Scans.Memory recording = Scans.simulate("H1", 1024, 64, signal);
        Whitened data = Scans.whiten(Scans.MODEL, recording);
        SnrPeak peak = Scans.near(Scans.scan(recording), signal.time()).get(0).peak();

        float[] left = Residual.without(Scans.MODEL, data, List.of(peak)).samples();

        double taken = IntStream.range(0, left.length)
                .mapToDouble(i -> data.samples()[i] * data.samples()[i] - left[i] * left[i])
                .sum();
        assertThat(taken).isCloseTo(peak.snr() * peak.snr(), withinPercentage(4));
    }

    @Test
    void aSignalThatBeganBeforeTheRecordingAndRunsThroughAGapIsNormalisedByWhatIsThere() throws IOException {
        Injection signal = new Injection(Scans.START + 40.0, STARS.templates().size() * 3 / 4, 30, 1);
        double[] samples = new Simulator(STARS, Simulator::advancedLigo, RATE, 5)
                .samples("H1", Scans.START, (int) (48 * RATE), List.of(signal), Scans.ENGINE);
        double[] broken = IntStream.range(0, samples.length)
                .mapToDouble(i -> i > 26 * RATE && i < 28 * RATE ? Double.NaN : samples[i])
                .toArray();
        Whitened data = Scans.whiten(STARS, new Scans.Memory("H1", Scans.START, RATE, broken));

        SnrPeak peak = loudest(STARS, data, 40);

        assertThat(STARS.templates().get(signal.template()).duration()).isGreaterThan(70);
        assertThat(peak.snr()).isBetween(18.0, 29.0).isCloseTo(bruteForce(STARS, data, peak), withinPercentage(1));
        assertThat(peak.chiSquared() / (2 * peak.bins() - 2)).isLessThan(2);
    }

    @Test
    void theDescentGainsWhatTheAnchorsMiss() throws IOException {
        int chart = Scans.MODEL.templates().size() * 9 / 10;
        Matrix anchors = Scans.MODEL.charts().charts().get(chart).anchors();
        Whitened data = Scans.whiten(
                Scans.MODEL, Scans.simulate("H1", RATE, 96, new Injection(Scans.START + 60.0, chart, 40, 1)));

        SnrPeak peak = loudest(Scans.MODEL, data, 60);

        SnrPeak truth = at(peak, new TemplatePoint(chart, new float[PhaseChart.DIMENSION]), Scans.START + 60.0);
        assertThat(peak.snr()).isGreaterThan(0.998 * bruteForce(Scans.MODEL, data, truth));
        assertThat(IntStream.range(0, anchors.rows()))
                .noneMatch(a -> Arrays.equals(anchors.row(a), peak.point().x()));
    }

    @Test
    void aSpectrumThatLeavesOutTheLowBandInflatesNothing() {
        double[] hertz = IntStream.range(0, 513).asDoubleStream().toArray();
        Spectrum cut = new Spectrum(
                hertz,
                Arrays.stream(hertz)
                        .map(f -> f < 100 ? 0 : Simulator.advancedLigo(f))
                        .toArray());
        ScanRequest request =
                Scans.REQUEST.withSpectrum("", cut).withExact(true).withThreshold(7);

        assertThat(Scans.scan(request, Scans.simulate("H1", RATE, 48, Scans.signal(30, 0.9, 30)))
                        .triggers())
                .singleElement()
                .matches(trigger -> Math.abs(trigger.time() - Scans.START - 30) < 0.05 && trigger.snr() < 30);
    }

    @Test
    void aLoudSignalOfMinutesDoesNotDimItself() {
        Injection signal = new Injection(Scans.START + 200.0, STARS.templates().size() * 3 / 4, 100, 1);
        double[] samples = new Simulator(STARS, Simulator::advancedLigo, RATE, 5)
                .samples("H1", Scans.START, (int) (256 * RATE), List.of(signal), Scans.ENGINE);
        double[] hertz = IntStream.range(0, 513).asDoubleStream().toArray();
        Spectrum known = new Spectrum(
                hertz, Arrays.stream(hertz).map(Simulator::advancedLigo).toArray());
        Recording recording = new Scans.Memory("H1", Scans.START, RATE, samples);

        InstrumentResult found =
                Scans.scan(ScanRequest.of(STARS).withSpectrum("", known).withThreshold(50), recording);

        assertThat(Scans.near(found, signal.time())).singleElement().matches(trigger -> trigger.snr() > 96);
    }

    private static SnrPeak at(SnrPeak like, TemplatePoint point, double time) {
        return new SnrPeak(time, point, like.snr(), 0, 0, 0, 0, 0);
    }

    private static SnrPeak loudest(ChartFamily model, Whitened data, double seconds) {
        List<Interval> near = List.of(new Interval(Scans.START + seconds - 1, Scans.START + seconds + 1));
        return model.search(Arithmetic.of(Scans.ENGINE).lanes(), false).search(data, near, 7, 1).peaks().stream()
                .max(Comparator.comparingDouble(SnrPeak::snr))
                .orElseThrow();
    }

    /** Both quadratures of the whitened template, sample by sample, each over its norm where there are data. */
    private static double bruteForce(ChartFamily model, Whitened data, SnrPeak peak) {
        int size = 1 << 19;
        float[] weights = data.whitener().weights(RATE / size);
        float[] spectrum = new float[2 * weights.length];
        model.waveform(peak.point()).render(0, RATE / size, weights.length, peak.time() - data.start(), spectrum);
        double squares = 0;
        for (int quadrature = 0; quadrature < 2; quadrature++) {
            double[] template = new double[size];
            for (int k = 0; k < weights.length; k++) {
                template[2 * k] = weights[k] * (quadrature == 0 ? spectrum[2 * k] : -spectrum[2 * k + 1]);
                template[2 * k + 1] = weights[k] * (quadrature == 0 ? spectrum[2 * k + 1] : spectrum[2 * k]);
            }
            RealFft.inverse(template);
            double product = 0;
            double energy = 0;
            for (int i = 0; i < data.samples().length; i++) {
                product += data.samples()[i] * template[i];
                energy += data.samples()[i] == 0 ? 0 : template[i] * template[i];
            }
            squares += product * product / energy;
        }
        return Math.sqrt(squares);
    }
}

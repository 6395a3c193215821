package org.tpopt.scan.network.follow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.Scans;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Weights;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Neighbourhood;
import org.tpopt.scan.family.Prior;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.simulate.Injection;

/** The sum over a model's family, on the default model in Advanced LIGO's design noise. */
class PriorSumTest {
    private static final TemplateFamily MODEL = Scans.MODEL;
    private static final BinnedFamily FAMILY = new BinnedFamily(MODEL);
    private static final Lanes LANES = Arithmetic.of(Scans.ENGINE).lanes();

    @ParameterizedTest
    @ValueSource(doubles = {0.03, 0.3, 0.95})
    void theCoarseBinsGiveTheSearchsOwnMeasurement(double fraction) throws IOException {
        Injection signal = Scans.signal(40, fraction, 14);
        Scans.Memory recording = Scans.simulate("H1", 1000, 64, signal);
        SnrPeak found = Scans.near(Scans.scan(recording), signal.time()).get(0).peak();
        Whitened data = Scans.whiten(MODEL, recording);
        // The data are heterodyned by a neighbour, and a few lags away, so that the ratio has work to do.
        float[] x = found.point().x().clone();
        x[0] += 0.3f;
        TemplatePoint followed = new TemplatePoint(found.template(), x);
        Heterodyne.BinnedData moment = heterodyne(data, followed, found.time()).at(found.time() - 12 * FAMILY.bins.lag);
        RatioFilters filters = new RatioFilters(FAMILY, followed, List.of(new CommonTemplate(found.point(), 0, 0)));

        SnrPeak again = moment.measure(filters, 0, 12);

        assertThat(again.time()).isCloseTo(found.time(), within(1e-6));
        assertThat(again.snr()).isCloseTo(found.snr(), withinPercentage(1.5));
        assertThat(Math.cos(again.phase() - found.phase())).isGreaterThan(0.999);
        assertThat(again.sigmaSquared()).isCloseTo(found.sigmaSquared(), withinPercentage(3));
        assertThat(Math.sqrt(2 * moment.series(filters, 15).energy(0, 12))).isCloseTo(again.snr(), within(1e-3));
    }

    @Test
    void importanceSamplingGivesTheSumOverThePrior() throws IOException {
        Injection signal = Scans.signal(40, 0.15, 7.5);
        Scans.Memory recording = Scans.simulate("L1", 1024, 64, signal);
        SnrPeak found = Scans.near(Scans.scan(recording), signal.time()).get(0).peak();
        Whitened data = Scans.whiten(MODEL, recording);
        Prior prior = Prior.of(FAMILY, FAMILY.bins.inverseNoise(data.whitener()));
        Heterodyne.BinnedData moment =
                heterodyne(data, found.point(), found.time()).at(found.time());
        // At no sharpness, the draws are the prior's own, and all weigh the same.
        DoubleBinaryOperator logSum = (sharpness, count) -> {
            List<CommonTemplate> drawn =
                    prior.around(found.point(), sharpness).draw((int) count, new SplittableRandom(1));
            SnrSeries series = moment.series(new RatioFilters(FAMILY, found.point(), drawn), 10);
            return Weights.ofLogarithms(IntStream.range(0, 21 * drawn.size())
                            .mapToDouble(i -> drawn.get(i / 21).logWeight() + series.energy(i / 21, i % 21 - 10))
                            .toArray())
                    .logSum();
        };

        assertThat(logSum.applyAsDouble(found.snr() * found.snr() / 3, 256))
                .isCloseTo(logSum.applyAsDouble(0, 30_000), within(0.5));
    }

    @Test
    void noDrawStandsForMoreThanItsNeighbourhood() throws IOException {
        Prior prior = Prior.of(
                FAMILY,
                FAMILY.bins.inverseNoise(
                        Scans.whiten(MODEL, Scans.simulate("H1", 1024, 32)).whitener()));
        Neighbourhood near = prior.around(MODEL.centre(30), 10);

        assertThat(IntStream.range(0, 200)
                        .mapToObj(seed -> near.draw(256, new SplittableRandom(seed)))
                        .flatMap(List::stream)
                        .mapToDouble(CommonTemplate::logWeight)
                        .max())
                .hasValue(near.logPrior());
    }

    @Test
    void thePriorAddsUpToOneAndHeavyBinariesAreSeenFurther() throws IOException {
        Prior prior = Prior.of(
                FAMILY,
                FAMILY.bins.inverseNoise(
                        Scans.whiten(MODEL, Scans.simulate("H1", 1024, 32)).whitener()));
        double[] shares = IntStream.range(0, MODEL.templates().size())
                .mapToDouble(c ->
                        Math.exp(Weights.ofLogarithms(FAMILY.templates.get(c).logWeights())
                                        .logSum()
                                + prior.logScales()[c]))
                .toArray();
        int last = shares.length - 1;
        int middle = shares.length / 2;
        int mchirp = MODEL.parameters().names().indexOf("mchirp");
        IntToDoubleFunction volume = c -> shares[c] / MODEL.templates().get(c).examples();

        assertThat(Arrays.stream(shares).sum()).isCloseTo(1, within(1e-9));
        // While the inspiral fills the band, the range goes as the chirp mass to the power 5/6.
        assertThat(volume.applyAsDouble(middle) / volume.applyAsDouble(last))
                .isCloseTo(
                        Math.pow(MODEL.parameters(middle)[mchirp] / MODEL.parameters(last)[mchirp], 5.0 / 3),
                        withinPercentage(25));
    }

    private static Heterodyne heterodyne(Whitened data, TemplatePoint followed, double time) {
        return new Heterodyne(FAMILY, data, new LiveTime(data.samples()), LANES, followed, new Interval(time, time));
    }
}

package org.tpopt.scan.dsp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.Scans;

class ResamplingTest {
    /** Steps that repeat soon, late and never; and that thin the samples or add to them. */
    @ParameterizedTest
    @ValueSource(doubles = {0.625, 1, 1.25, 3.125, 360 / 132.0, Math.E, 51.2})
    void aToneInTheBandIsKeptAndOneThatWouldFoldIntoItIsStopped(double step) {
        double kept = 0.25 / step;
        double stopped = step >= 2 ? 0.8 / step : 0;
        float[] samples = new float[(int) (2000 * step) + 1000];
        IntStream.range(0, samples.length)
                .forEach(i ->
                        samples[i] = (float) (Math.sin(2 * Math.PI * kept * i) + Math.sin(2 * Math.PI * stopped * i)));

        float[] values = new SincInterpolator(step).values(samples, 300.37, 2000);

        for (int i = 0; i < values.length; i++) {
            assertThat((double) values[i]).isCloseTo(Math.sin(2 * Math.PI * kept * (300.37 + i * step)), within(0.004));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 111, 112, 113, 9000})
    void theFilterInLanesIsAConvolution(int count) {
        SplittableRandom random = new SplittableRandom(count);
        double[] taps = random.doubles(8).toArray();
        // The Nyquist bin is dropped, so the filter must have no gain there.
        taps[0] = -2
                * IntStream.range(1, 8)
                        .mapToDouble(i -> Math.pow(-1, i) * taps[i])
                        .sum();
        double[] response = new double[128];
        IntStream.range(-7, 8).forEach(i -> response[i & 127] = taps[Math.abs(i)]);
        RealFft.forward(response);
        float[] in = new float[count + 20];
        IntStream.range(0, in.length).forEach(i -> in[i] = (float) random.nextGaussian());
        float[] out = new float[in.length];

        new LaneFilter(Arithmetic.of(Scans.ENGINE).lanes(), response, 8).apply(in, 10, 10 + count, out);

        for (int at = 0; at < in.length; at++) {
            int middle = at;
            double direct = at < 10 || at >= 10 + count
                    ? 0
                    : IntStream.range(-7, 8)
                            .mapToDouble(i -> taps[Math.abs(i)] * in[middle + i])
                            .sum();
            assertThat((double) out[at]).isCloseTo(direct, within(1e-4));
        }
    }
}

package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.RealFft;

/**
 * The matched filter of several channels, everywhere. With x the data, t the template and v the noise at the time,
 *
 * <pre>SNR = sum(&lt;x, t&gt; / v) / sqrt(sum(&lt;t, t&gt; / v))</pre>
 *
 * over the channels. For one thread.
 */
final class ChannelScreen {
    private static final int SHORTEST_BLOCK = 2048;

    /** A channel that never has this share of an anchor's squared SNR is left to the fit. */
    private static final double NEGLIGIBLE_SHARE = 0.004;

    /** The most of the squared SNR that all such channels together may have. */
    private static final double MOST_NEGLECTED_SHARE = 0.1;

    private final ConditionedChannels data;
    private final ChannelCorrelator correlator;
    private final int step;

    /** For each channel, the spectrum of each block of x / v. */
    private final List<List<ChannelCorrelator.Bins>> blocks = new ArrayList<>();

    /** Hears of a peak of the SNR, where the template's window begins at a sample. */
    interface SnrListener {
        void peak(int sample, double snr);
    }

    ChannelScreen(ConditionedChannels data) {
        this.data = data;
        correlator = new ChannelCorrelator(
                Math.max(SHORTEST_BLOCK, RealFft.sizeFor(4.0 * data.layout().length())));
        // Blocks overlap by two lags more than they must, so that each lag has both its neighbours.
        step = correlator.size() - data.layout().length() - 1;
        data.channels()
                .forEach(channel -> blocks.add(channel.map(this::transform).orElse(List.of())));
    }

    /** Reports each peak of an anchor's SNR that reaches {@code least}. */
    void search(ChannelTemplate anchor, PhaseFreedom freedom, double least, SnrListener listener) {
        int[] shown = IntStream.range(0, blocks.size())
                .filter(c -> anchor.energies()[c] > 0)
                .toArray();
        int length = data.layout().length();
        int hold = ChannelData.hold(data.layout());
        double[] norms = new double[data.count() / hold + 1];
        Arrays.setAll(
                norms,
                i -> Math.sqrt(Arrays.stream(shown)
                        .mapToDouble(c -> anchor.energies()[c]
                                / data.channels().get(c).orElseThrow().noise(i * hold))
                        .sum()));
        double lowest =
                least * Arrays.stream(norms).filter(norm -> norm > 0).min().orElse(Double.POSITIVE_INFINITY);
        double slight = Math.min(NEGLIGIBLE_SHARE, MOST_NEGLECTED_SHARE / shown.length) * Math.pow(lowest / least, 2);
        int[] heard = Arrays.stream(shown)
                .filter(c -> anchor.energies()[c]
                                / data.channels().get(c).orElseThrow().leastNoise()
                        >= slight)
                .toArray();
        List<ChannelCorrelator.Bins> spectra = Arrays.stream(heard)
                .mapToObj(c -> correlator.transform(anchor.samples()[c], 0))
                .toList();
        for (int origin = 0; origin < data.count(); origin += step) {
            correlator.clear();
            for (int i = 0; i < heard.length; i++) {
                correlator.add(blocks.get(heard[i]).get(origin / step), spectra.get(i));
            }
            double[] series = series(freedom);
            for (int lag = 1; lag <= Math.min(step, data.count() - length - origin); lag++) {
                if (series[lag] >= lowest && series[lag] > series[lag - 1] && series[lag] >= series[lag + 1]) {
                    double norm = norms[(origin + lag + length / 2) / hold];
                    if (norm > 0 && series[lag] >= least * norm) {
                        listener.peak(origin + lag, series[lag] / norm);
                    }
                }
            }
        }
    }

    private double[] series(PhaseFreedom freedom) {
        double[] series = correlator.inPhase();
        if (freedom != PhaseFreedom.NONE) {
            double[] other = freedom == PhaseFreedom.PHASE ? correlator.quadrature() : series;
            Arrays.setAll(series, lag -> freedom.best(series[lag], other[lag]));
        }
        return series;
    }

    private List<ChannelCorrelator.Bins> transform(ChannelData channel) {
        float[] weighted = channel.samples().clone();
        int hold = ChannelData.hold(data.layout());
        for (int from = 0; from < weighted.length; from += hold) {
            float weight = (float) (1 / channel.noise(from));
            for (int i = from; i < Math.min(weighted.length, from + hold); i++) {
                weighted[i] *= weight;
            }
        }
        return IntStream.iterate(0, origin -> origin < weighted.length, origin -> origin + step)
                .mapToObj(origin -> correlator.transform(weighted, origin))
                .toList();
    }
}

package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.dsp.LaneFft;
import org.tpopt.scan.dsp.OverlapSave;

/**
 * The matched filter of several channels, everywhere. With x the data, t the template and v the noise at the time,
 *
 * <pre>SNR = sum(&lt;x, t&gt; / v) / sqrt(sum(&lt;t, t&gt; / v))</pre>
 *
 * over the channels. They are summed in frequency, with a block of the data in each lane. For one thread.
 */
final class ChannelScreen {
    private static final int SHORTEST_BLOCK = 512;

    /** A channel that never has this share of an anchor's squared SNR is left to the fit. */
    private static final double NEGLIGIBLE_SHARE = 0.004;

    /** The most of the squared SNR that all such channels together may have. */
    private static final double MOST_NEGLECTED_SHARE = 0.1;

    /** Hears of a peak of the SNR, where the template begins at a sample and would itself have an SNR of {@code norm}. */
    interface SnrListener {
        void peak(int sample, double snr, double norm);
    }

    /** The blocks from a sample on, with the spectra of x / v in each channel, as points. */
    private record BlockPack(int origin, float[][] spectra) {}

    private final ConditionedChannels data;
    private final ChannelCorrelator correlator;
    private final OverlapSave blocks;
    private final LaneFft transform;
    private final int size;
    private final int step;
    private final int hold;
    private final float[] sums;
    private final float[] series;
    private final List<BlockPack> packs = new ArrayList<>();

    ChannelScreen(ConditionedChannels data) {
        this.data = data;
        size = Math.max(SHORTEST_BLOCK, OverlapSave.blockFor(data.layout().length(), 1));
        correlator = new ChannelCorrelator(size);
        transform = LaneFft.of(size);
        blocks = new OverlapSave(data.lanes(), size);
        // Blocks overlap by two lags more than they must, so that each lag has both its neighbours.
        step = size - data.layout().length() - 1;
        hold = ChannelData.hold(data.layout());
        sums = new float[size * Lanes.POINT];
        series = new float[sums.length];
    }

    /** Takes the data as they are now, wherever a template that begins at one of some samples would be. */
    void load(BitSet wanted) {
        packs.clear();
        float[] weighted = new float[Lanes.WIDTH * step + size];
        for (int origin = 0; origin < data.count(); origin += Lanes.WIDTH * step) {
            int next = wanted.nextSetBit(origin);
            if (next < 0 || next > origin + Lanes.WIDTH * step) {
                continue;
            }
            float[][] spectra = new float[data.channels().size()][0];
            for (int c = 0; c < spectra.length; c++) {
                if (data.channels().get(c).isPresent()) {
                    weigh(data.channel(c), origin, weighted);
                    blocks.load(weighted, size, 0, step);
                    spectra[c] = blocks.spectra(correlator.bins());
                }
            }
            packs.add(new BlockPack(origin, spectra));
        }
    }

    private void weigh(ChannelData channel, int origin, float[] weighted) {
        int end = Math.min(data.count(), origin + weighted.length);
        Arrays.fill(weighted, 0);
        for (int from = origin; from < end; from += hold - from % hold) {
            int count = Math.min(end - from, hold - from % hold);
            Arithmetic.plain()
                    .addScaled(
                            (float) (1 / channel.noise(from)), channel.samples(), from, weighted, from - origin, count);
        }
    }

    /** Reports each peak in the loaded data at which an anchor has at least some SNR, and some amplitude. */
    void search(
            ChannelTemplate anchor,
            PhaseFreedom freedom,
            double leastSnr,
            double leastAmplitude,
            SnrListener listener) {
        int length = data.layout().length();
        double[] norms = new double[data.count() / hold + 1];
        int[] shown = IntStream.range(0, anchor.energies().length)
                .filter(c -> anchor.energies()[c] > 0)
                .toArray();
        for (int c : shown) {
            double[] noise = data.channel(c).levels();
            for (int i = 0; i < norms.length; i++) {
                norms[i] += anchor.energies()[c] / noise[i];
            }
        }
        double leastEnergy =
                Arrays.stream(norms).filter(energy -> energy > 0).min().orElse(Double.POSITIVE_INFINITY);
        Arrays.setAll(norms, i -> Math.sqrt(norms[i]));
        double slight = Math.min(NEGLIGIBLE_SHARE, MOST_NEGLECTED_SHARE / shown.length) * leastEnergy;
        int[] heard = Arrays.stream(shown)
                .filter(c -> anchor.energies()[c] / data.channel(c).leastNoise() >= slight)
                .toArray();
        // The series is scaled to an SNR at the least norm, so that its square is a float however loud the template.
        double unit = Math.sqrt(leastEnergy);
        float[][] filters = Arrays.stream(heard)
                .mapToObj(c -> correlator.filter(anchor.samples()[c], 2 / (size * unit)))
                .toArray(float[][]::new);
        float lowest = (float) Math.pow(Math.max(leastSnr, leastAmplitude * unit), 2);
        for (BlockPack pack : packs) {
            Arrays.fill(sums, 0, correlator.bins() * Lanes.POINT, 0);
            for (int i = 0; i < heard.length; i++) {
                data.lanes().addProducts(pack.spectra[heard[i]], filters[i], sums);
            }
            transform.inverse(data.lanes(), sums, series);
            for (int lag = data.lanes().nextAbove(series, 0, 1, step + 1, lowest);
                    lag <= step;
                    lag = data.lanes().nextAbove(series, 0, lag + 1, step + 1, lowest)) {
                for (int lane = 0; lane < Lanes.WIDTH; lane++) {
                    int sample = pack.origin + lane * step + lag;
                    float power = power(freedom, lag, lane);
                    if (power > lowest
                            && power > power(freedom, lag - 1, lane)
                            && power >= power(freedom, lag + 1, lane)
                            && sample <= data.count() - length) {
                        double norm = norms[(sample + length / 2) / hold];
                        double snr = Math.sqrt(power) * unit / norm;
                        if (norm > 0 && snr >= Math.max(leastSnr, leastAmplitude * norm)) {
                            listener.peak(sample, snr, norm);
                        }
                    }
                }
            }
        }
    }

    /** The square of the best correlation, with its sign. Only positive frequencies were summed, so the series is analytic. */
    private float power(PhaseFreedom freedom, int lag, int lane) {
        float inPhase = series[lag * Lanes.POINT + lane];
        return switch (freedom) {
            case NONE -> inPhase * Math.abs(inPhase);
            case SIGN -> inPhase * inPhase;
            case PHASE -> Lanes.power(series, lag, lane);
        };
    }
}

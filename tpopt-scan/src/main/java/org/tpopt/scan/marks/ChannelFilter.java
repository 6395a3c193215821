package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.EarlierFilters;
import org.tpopt.scan.data.SampleRun;
import org.tpopt.scan.data.Welch;
import org.tpopt.scan.data.Whitener;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.LaneFilter;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Whitens the differences of one channel within a band, whose edges are those of a Butterworth filter of order 4 that is
 * run both ways. Data and templates pass through the same one. Immutable.
 */
final class ChannelFilter {
    /** The share of a recording's rate up to which it is trusted. */
    private static final double USABLE_RATE_SHARE = 0.45;

    /** A gain under this is none. */
    private static final double NEGLIGIBLE_GAIN = 0.01;

    /** An estimate is taken no further under the learnt PSD than this: an empty band was filtered out. */
    private static final double LEAST_POWER_SHARE = 1 / 30.0;

    /** Segments that give a spectrum well enough. More would take longer than the search. */
    private static final int SEGMENTS = 64;

    /** With fewer segments, an estimate would scatter too much, and the PSD that was learnt serves. */
    private static final int FEWEST_SEGMENTS = 8;

    /**
     * A bin of an estimate scatters by about a tenth, which would scatter the SNR of a narrow call by half that. So a change from
     * the learnt PSD is shrunk, by half if its logarithm is this. The models of the first releases believe all of it.
     */
    private static final double CHANCE_LOG_CHANGE = 0.35;

    private final Whitener whitener;
    private final double share;
    private final double level;

    /**
     * Takes spectra on the grid of a segment.
     *
     * @param level see {@link #level()}
     */
    private ChannelFilter(MarkLayout layout, Band band, double[] shape, double[] noise, double level) {
        double[] power = new double[noise.length];
        Arrays.setAll(power, k -> shape[k] == 0 ? 0 : noise[k] / (shape[k] * shape[k]));
        whitener = new Whitener(new EarlierFilters(power, power, List.of()), layout.rate(), band, layout.segment());
        share = Arrays.stream(shape).map(gain -> gain * gain).average().orElseThrow();
        this.level = level;
    }

    /** For the noise that the model learnt. Empty if the channel's rate is too low for the band. */
    static Optional<ChannelFilter> learnt(MarkLayout layout, Band band, MarkedModel.Channel channel, double rate) {
        return shape(layout, band, Math.min(rate, channel.rate()))
                .map(shape -> new ChannelFilter(layout, band, shape, channel.noise(), 1 / channel.background()));
    }

    /**
     * The same for the noise of some differences, if they are enough to estimate it. The learnt PSD keeps the weight of the
     * model's crowding, in the logarithm, since signals would bend the estimate.
     */
    static Optional<ChannelFilter> estimated(
            MarkedModel model,
            Band band,
            MarkedModel.Channel channel,
            double rate,
            float[] differences,
            List<SampleRun> runs) {
        MarkLayout layout = model.layout();
        int segment = layout.segment();
        int[] starts = runs.stream()
                .flatMapToInt(
                        run -> IntStream.iterate(run.from(), at -> at + segment <= run.to(), at -> at + segment / 2))
                .toArray();
        if (model.crowding() == 1 || starts.length < FEWEST_SEGMENTS) {
            return learnt(layout, band, channel, rate);
        }
        int count = Math.min(SEGMENTS, starts.length);
        double[] chosen = new double[count * segment];
        Arrays.setAll(
                chosen, i -> differences[starts[(int) ((long) (i / segment) * starts.length / count)] + i % segment]);
        double[] power = Welch.ofSegments(chosen, segment, layout.rate());
        return shape(layout, band, Math.min(rate, channel.rate())).flatMap(shape -> {
            double strongest = Arrays.stream(shape).max().orElseThrow();
            double level = Quantiles.of(
                    IntStream.range(1, segment / 2)
                            .filter(k -> shape[k] > strongest / 2)
                            .mapToDouble(k -> power[k] / channel.noise()[k])
                            .toArray(),
                    0.5);
            double[] smooth = new double[power.length];
            for (int k = 1; k < segment / 2; k++) {
                double near = (power[Math.max(1, k - 1)] + power[k] + power[Math.min(segment / 2 - 1, k + 1)]) / 3;
                double learnt = level * channel.noise()[k];
                double change = Math.log(Math.max(near / learnt, LEAST_POWER_SHARE));
                double believed = model.criteria().subtracts()
                        ? change * change / (change * change + CHANCE_LOG_CHANGE * CHANCE_LOG_CHANGE)
                        : 1;
                smooth[k] = learnt * Math.exp((1 - model.crowding()) * believed * change);
            }
            return level > 0 ? Optional.of(new ChannelFilter(layout, band, shape, smooth, level)) : Optional.empty();
        });
    }

    private static Optional<double[]> shape(MarkLayout layout, Band band, double rate) {
        double[] shape = new double[layout.segment() / 2 + 1];
        for (int k = 1; k + 1 < shape.length; k++) {
            double hertz = k * layout.rate() / layout.segment();
            double gain = 1 / ((1 + Math.pow(band.low() / hertz, 8)) * (1 + Math.pow(hertz / band.high(), 8)));
            shape[k] = gain < NEGLIGIBLE_GAIN || hertz > USABLE_RATE_SHARE * rate ? 0 : gain;
        }
        return Arrays.stream(shape).anyMatch(gain -> gain > 0.25) ? Optional.of(shape) : Optional.empty();
    }

    /** The share of all frequencies that it keeps, which is the degrees of freedom in a sample. */
    double share() {
        return share;
    }

    /** The power of the noise that it whitens, over that between the marks at the fit. */
    double level() {
        return level;
    }

    /** A template: its stored differences, filtered, without the filter's reach at each end. */
    float[] template(float[] differences) {
        return whitener.applyToShort(differences);
    }

    /** Filters some runs, and returns the parts of them that were written. */
    List<SampleRun> apply(float[] differences, List<SampleRun> runs, Lanes lanes, float[] out) {
        LaneFilter filter = whitener.inLanes(lanes);
        List<SampleRun> written =
                runs.stream().map(run -> run.inset(whitener.segment() / 2)).toList();
        written.forEach(run -> filter.apply(differences, run.from(), run.to(), out));
        return written;
    }
}

package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Some times of a model's channels, on one grid, whitened, and each with its noise at the time.
 *
 * @param start the time of sample 0
 * @param channels in the model's order; empty for one that has nothing to search
 * @param caveats for each channel, the faults of its samples
 */
record ConditionedChannels(
        MarkLayout layout, double start, int count, List<Optional<ChannelData>> channels, List<List<Caveat>> caveats) {
    /** A channel with under this share of the noise that it had at the fit, and some other still has, is dead. */
    private static final double DEAD_POWER_SHARE = 1e-3;

    /**
     * No channel is trusted to have under this share of its noise at the fit: it may be dying, and would outweigh the
     * others.
     */
    private static final double LEAST_POWER_SHARE = 0.5;

    /** Of each channel in a span, unless the margins need more. It bounds the memory, and how long one PSD must hold. */
    private static final int SPAN_SAMPLES = 1 << 17;

    /** The most seconds that are conditioned at once. */
    static double spanSeconds(MarkLayout layout) {
        return Math.max(SPAN_SAMPLES / layout.rate(), 8 * marginSeconds(layout));
    }

    /** The seconds that are read beyond each end of the times in which marks are sought. */
    static double marginSeconds(MarkLayout layout) {
        return Math.max(Math.abs(layout.before()), Math.abs(layout.after()))
                + (layout.padded() + ChannelData.reach(layout)) / layout.rate();
    }

    /**
     * Conditions what is needed to seek marks in some times.
     *
     * @param problems gains a message for each file that fails
     */
    static ConditionedChannels read(
            MarkedModel model,
            Band wanted,
            Channels recorded,
            Interval times,
            Resampler resampler,
            Lanes lanes,
            Collection<String> problems) {
        MarkLayout layout = model.layout();
        Interval wide = Intervals.widen(times, marginSeconds(layout));
        int count = (int) Math.ceil(wide.length() * layout.rate());
        Channels near = recorded.within(Intervals.widen(wide, layout.seconds()))
                .fastest(2 * layout.band().high());
        List<Optional<ChannelData>> channels = new ArrayList<>();
        List<List<Caveat>> caveats = new ArrayList<>();
        for (MarkedModel.Channel channel : model.channels()) {
            List<Caveat> own = new ArrayList<>();
            float[] differences = resampler.differences(near.of(channel.name()), wide.start(), count, problems, own);
            channels.add(ChannelData.of(
                    model, layout.band().within(wanted), channel, near.rate(channel.name()), differences, lanes));
            caveats.add(own);
        }
        dropTheDead(channels.stream().flatMap(Optional::stream).toList());
        return new ConditionedChannels(layout, wide.start(), count, channels, caveats);
    }

    private static void dropTheDead(List<ChannelData> present) {
        for (int at = 0; !present.isEmpty() && at < present.get(0).levels().length; at++) {
            int now = at;
            ToDoubleFunction<ChannelData> sinceFit =
                    one -> one.levels()[now] * one.filter().level();
            double[] levels = present.stream()
                    .mapToDouble(sinceFit)
                    .filter(Double::isFinite)
                    .sorted()
                    .toArray();
            if (levels.length > 0) {
                // If all are quieter than at the fit, the recording is; if some are louder, that says nothing of the
                // rest.
                double dead = DEAD_POWER_SHARE * Math.min(1, levels[levels.length - 1]);
                double least = LEAST_POWER_SHARE
                        * Math.min(1, levels[(Quantiles.firstFrom(levels, dead) + levels.length) / 2]);
                for (ChannelData one : present) {
                    double level = sinceFit.applyAsDouble(one);
                    one.levels()[at] = level < dead
                            ? Double.POSITIVE_INFINITY
                            : Math.max(level, least) / one.filter().level();
                }
            }
        }
    }

    /** The time of the mark of a signal whose window begins at a sample. */
    double markTime(double sample) {
        return start + sample / layout.rate() + layout.before();
    }

    /** The sample at which the window of a mark begins. */
    int windowStart(double markTime) {
        return (int) Math.round((markTime - layout.before() - start) * layout.rate());
    }

    /** The times at which a channel would see the whole of a marked signal. */
    List<Interval> usable(int channel) {
        return channels.get(channel).stream()
                .flatMap(data -> data.usable().stream())
                .filter(run -> run.length() > layout.length())
                .map(run -> new Interval(markTime(run.from()), markTime(run.to() - layout.length())))
                .toList();
    }
}

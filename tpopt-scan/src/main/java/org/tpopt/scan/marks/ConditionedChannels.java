package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;

/**
 * Some times of a model's channels, on one grid, whitened, and each with its noise at the time.
 *
 * @param start the time of sample 0
 * @param channels in the model's order; empty for one that has nothing to search
 * @param caveats for each channel, the faults of its samples
 */
record ConditionedChannels(
        MarkLayout layout,
        double start,
        int count,
        List<Optional<ChannelData>> channels,
        List<List<Caveat>> caveats,
        Lanes lanes) {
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
                + layout.moveout()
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
        ConditionedChannels conditioned =
                new ConditionedChannels(layout, wide.start(), count, channels, caveats, lanes);
        conditioned.measureNoise();
        return conditioned;
    }

    /** Measures each channel's noise at each time, in the samples as they are now. Returns the mean share of it that is left since the last time. */
    double measureNoise() {
        List<ChannelData> present = channels.stream().flatMap(Optional::stream).toList();
        double left = 0;
        for (ChannelData channel : present) {
            double before = channel.usualNoise();
            channel.measureNoise();
            left += Double.isFinite(before) ? channel.usualNoise() / before : 1;
        }
        dropTheDead(present);
        return left / present.size();
    }

    private static void dropTheDead(List<ChannelData> present) {
        double[] sinceFit = new double[present.size()];
        double[] sorted = new double[present.size()];
        for (int at = 0; !present.isEmpty() && at < present.get(0).levels().length; at++) {
            int count = 0;
            for (int c = 0; c < sinceFit.length; c++) {
                sinceFit[c] =
                        present.get(c).levels()[at] * present.get(c).filter().level();
                sorted[count] = sinceFit[c];
                count += Double.isFinite(sinceFit[c]) ? 1 : 0;
            }
            if (count > 0) {
                Arrays.sort(sorted, 0, count);
                // If all are quieter than at the fit, the recording is; if some are louder, that says nothing of the
                // rest.
                double dead = DEAD_POWER_SHARE * Math.min(1, sorted[count - 1]);
                int first = 0;
                while (sorted[first] < dead) {
                    first++;
                }
                double least = LEAST_POWER_SHARE * Math.min(1, sorted[(first + count) / 2]);
                for (int c = 0; c < sinceFit.length; c++) {
                    ChannelData one = present.get(c);
                    one.levels()[at] = sinceFit[c] < dead
                            ? Double.POSITIVE_INFINITY
                            : Math.max(sinceFit[c], least) / one.filter().level();
                }
            }
        }
    }

    /** Each channel's filter; empty if it has nothing to search. */
    List<Optional<ChannelFilter>> filters() {
        return channels.stream()
                .map(channel -> channel.map(ChannelData::filter))
                .toList();
    }

    /** One that has something to search. */
    ChannelData channel(int index) {
        return channels.get(index).orElseThrow();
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

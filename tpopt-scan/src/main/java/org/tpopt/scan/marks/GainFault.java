package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;

/**
 * A time in which one channel's signals are upside down, or of another size than at the fit.
 *
 * @param times from the last signal that it showed rightly to the next, since it may have changed anywhere between
 * @param gain the median
 * @param leftOut whether other channels were sound, so that the search goes on without this one
 */
record GainFault(int channel, Caveat.Concern concern, Interval times, double gain, boolean leftOut) {
    static final List<Caveat.Concern> CONCERNS =
            List.of(Caveat.Concern.REVERSED, Caveat.Concern.LOW_GAIN, Caveat.Concern.HIGH_GAIN);

    /** The signals in a row that show a fault. Fewer may be odd ones, such as ectopic beats. */
    private static final int FEWEST_SIGNALS = 3;

    /**
     * The faults that some gains show.
     *
     * @param gains in order of time
     * @param extent the times of the whole scan
     */
    static List<GainFault> among(MarkedModel model, List<ChannelGain> gains, Interval extent) {
        List<GainFault> faults = new ArrayList<>();
        for (List<ChannelGain> own : gains.stream()
                .collect(Collectors.groupingBy(ChannelGain::channel, TreeMap::new, Collectors.toList()))
                .values()) {
            for (Caveat.Concern concern : CONCERNS) {
                List<ChannelGain> telling = own.stream()
                        .filter(gain -> gain.sized() || concern == Caveat.Concern.REVERSED)
                        .toList();
                addRuns(model, telling, concern, extent, faults);
            }
        }
        return faults;
    }

    /** Adds each run of one channel's gains that all show a concern, if it is long enough. */
    private static void addRuns(
            MarkedModel model,
            List<ChannelGain> gains,
            Caveat.Concern concern,
            Interval extent,
            List<GainFault> faults) {
        double margin = model.layout().padded() / model.sampleRate();
        for (int from = 0, to = 0; from < gains.size(); from = ++to) {
            while (to < gains.size() && gains.get(to).fault().equals(Optional.of(concern))) {
                to++;
            }
            List<ChannelGain> run = gains.subList(from, to);
            boolean othersSound = 2 * run.stream().filter(ChannelGain::anySound).count() >= run.size();
            // Where signals are rare, one that is upside down in this channel alone may be all that there is to go by.
            if (run.size()
                    >= (othersSound && !model.isCrowded() && concern == Caveat.Concern.REVERSED ? 1 : FEWEST_SIGNALS)) {
                Interval times = new Interval(
                        from == 0
                                ? extent.start()
                                : Math.min(
                                        gains.get(from - 1).time() + margin,
                                        run.get(0).time()),
                        to == gains.size()
                                ? extent.end()
                                : Math.max(
                                        gains.get(to).time() - margin,
                                        gains.get(to - 1).time() + margin));
                double median =
                        Quantiles.of(run.stream().mapToDouble(ChannelGain::gain).toArray(), 0.5);
                faults.add(new GainFault(run.get(0).channel(), concern, times, median, othersSound));
            }
        }
    }

    Caveat caveat() {
        String what = concern == Caveat.Concern.REVERSED
                ? "The signals are upside down, so the polarity seems reversed."
                : "The signals have about " + Band.digits(gain, 1)
                        + " times their expected size, so the gain seems to have " + (gain < 1 ? "fallen." : "risen.");
        String done = leftOut
                ? "The other channels were searched without it there."
                : "Signals there may be missed, or mistimed.";
        return Caveat.of(
                        concern,
                        0,
                        "%s %s Check the sensor and its wiring, or fit a model to marks in those times.",
                        what,
                        done)
                .at(List.of(times));
    }
}

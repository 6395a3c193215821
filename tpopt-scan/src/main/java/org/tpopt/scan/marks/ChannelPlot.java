package org.tpopt.scan.marks;

import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Warps;

/**
 * One channel around a match, to be shown. Both series are whitened, and in standard deviations of the noise.
 *
 * @param times seconds from the mark
 * @param template at the match's amplitude and phase
 */
record ChannelPlot(String channel, double[] times, double[] data, double[] template) {
    /** Those of the channels that took part. */
    static List<ChannelPlot> of(MarkedModel model, ConditionedChannels around, MarkMatch match) {
        TemplateChooser chooser = new TemplateChooser(model, around, 0, false);
        int start = around.windowStart(match.time());
        return new ChannelFit(around, model)
                .fit(chooser.template(match.template()), match.template(), start, 0).stream()
                        .flatMap(signal -> signal.windows.stream().map(placed -> of(model, signal, placed)))
                        .toList();
    }

    private static ChannelPlot of(MarkedModel model, FittedSignal signal, FittedSignal.PlacedWindow placed) {
        ChannelData channel = placed.channel();
        int length = placed.window().length();
        double deviation = Math.sqrt(
                channel.noise(placed.first() + length / 2) * channel.filter().share());
        float[] shape = Warps.cut(signal.shape(placed.window()), placed.first() - placed.place(), length);
        return new ChannelPlot(
                model.channels().get(placed.window().channel()).name(),
                IntStream.range(0, length)
                        .mapToDouble(i -> (placed.first() - signal.start + i) / model.sampleRate()
                                - model.layout().before())
                        .toArray(),
                IntStream.range(0, length)
                        .mapToDouble(i -> channel.samples()[placed.first() + i] / deviation)
                        .toArray(),
                IntStream.range(0, length)
                        .mapToDouble(i -> signal.match.amplitude() * shape[i] / deviation)
                        .toArray());
    }
}

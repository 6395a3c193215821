package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One channel around a match, to be shown. Both series are whitened, and in standard deviations of the noise.
 *
 * @param times seconds from the mark
 * @param template at the match's amplitude and phase
 */
record ChannelPlot(String channel, double[] times, double[] data, double[] template) {
    /** Those of the channels that took part. */
    static List<ChannelPlot> of(MarkedModel model, ConditionedChannels around, MarkMatch match) {
        ChannelTemplate template = new MarkSearch(model, around).template(match.template());
        int length = model.layout().length();
        int first = (int) Math.round((match.time() - around.markTime(0)) * model.sampleRate());
        double[] times = IntStream.range(0, length)
                .mapToDouble(i -> i / model.sampleRate() - model.layout().before())
                .toArray();
        List<ChannelPlot> plots = new ArrayList<>();
        for (int c = 0; c < model.channels().size(); c++) {
            float[] own = template.samples()[c];
            float[] turned = template.quadratures()[c];
            String name = model.channels().get(c).name();
            around.channels()
                    .get(c)
                    .filter(channel -> own.length > 0 && channel.sees(first, length))
                    .ifPresent(channel -> {
                        double deviation = Math.sqrt(channel.noise(first + length / 2)
                                * channel.filter().share());
                        plots.add(new ChannelPlot(
                                name,
                                times,
                                IntStream.range(0, length)
                                        .mapToDouble(i -> channel.samples()[first + i] / deviation)
                                        .toArray(),
                                IntStream.range(0, length)
                                        .mapToDouble(i -> Math.cos(match.phase()) * own[i]
                                                + (turned.length == 0 ? 0 : Math.sin(match.phase()) * turned[i]))
                                        .map(value -> match.amplitude() * value / deviation)
                                        .toArray()));
                    });
        }
        return plots;
    }
}

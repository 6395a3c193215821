package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.family.Links;

/**
 * The search of several channels with a model from marks. Each anchor is correlated with all the data. Where one responds,
 * every example of its cell is {@linkplain ChannelFit fitted}. For one thread.
 */
final class MarkSearch {
    /** An anchor responds at this share of the threshold: what is left when its peak falls between two samples. */
    private static final double RESPONSE_SHARE = 0.75;

    /** The further share at which it responds if it stands for other examples too: their usual least match with it. */
    private static final double CELL_RESPONSE_SHARE = 0.7;

    /** A response with under this share of the SNR of another nearby is its sidelobe, or the wrong anchor's. */
    private static final double SIDELOBE_SHARE = 0.6;

    private final MarkedModel model;
    private final ConditionedChannels data;
    private final List<Optional<ChannelFilter>> filters;
    private final Map<Integer, ChannelTemplate> templates = new HashMap<>();

    private record Response(Links cell, int sample, double snr) {}

    MarkSearch(MarkedModel model, ConditionedChannels data) {
        this.model = model;
        this.data = data;
        filters = data.channels().stream()
                .map(channel -> channel.map(ChannelData::filter))
                .toList();
    }

    /**
     * The best match of each signal that reaches the threshold, in order of time. Those near the ends of the data lack
     * their rivals.
     *
     * @param leaveOneOut whether an example is barred from matching at its own mark
     */
    List<MarkMatch> search(double threshold, double separation, boolean leaveOneOut) {
        ChannelFit fit = new ChannelFit(data, model);
        List<MarkMatch> matches = new ArrayList<>();
        for (Response response : responses(threshold, Math.min(separation, model.longestSeconds()) / 2, leaveOneOut)) {
            Links cell = response.cell();
            IntStream.range(0, cell.size())
                    .boxed()
                    .flatMap(i -> fit
                            .fit(
                                    template(cell.templates()[i]),
                                    cell.templates()[i],
                                    response.sample() + (int) Math.round(cell.delays()[i] * model.sampleRate()))
                            .stream())
                    .filter(match ->
                            match.stat() >= threshold && !(leaveOneOut && isOwn(match.template(), match.time())))
                    .max(Comparator.comparingDouble(MarkMatch::stat))
                    .ifPresent(matches::add);
        }
        return Clusters.loudest(matches, MarkMatch::time, MarkMatch::stat, separation);
    }

    /** An example, as these data are filtered. */
    ChannelTemplate template(int example) {
        return templates.computeIfAbsent(
                example,
                index -> ChannelTemplate.of(
                        model.examples().get(index), filters, model.criteria().freedom()));
    }

    private boolean isOwn(int example, double time) {
        return Math.abs(time - model.examples().get(example).mark().time())
                < Math.min(model.longestSeconds(), model.clusterWindow());
    }

    private List<Response> responses(double threshold, double nearby, boolean leaveOneOut) {
        ChannelScreen screen = new ChannelScreen(data);
        List<Response> all = new ArrayList<>();
        int width = (int) Math.ceil(nearby * model.sampleRate() / 2);
        double[] loudest = new double[data.count() / width + 3];
        for (Links cell : model.cells()) {
            int anchor = cell.templates()[0];
            double least = RESPONSE_SHARE * threshold * (cell.size() > 1 ? CELL_RESPONSE_SHARE : 1);
            screen.search(template(anchor), model.criteria().freedom(), least, (sample, snr) -> {
                all.add(new Response(cell, sample, snr));
                if (!(leaveOneOut && isOwn(anchor, data.markTime(sample)))) {
                    loudest[sample / width + 1] = Math.max(loudest[sample / width + 1], snr);
                }
            });
        }
        all.removeIf(response -> Arrays.stream(loudest, response.sample() / width, response.sample() / width + 3)
                .anyMatch(rival -> response.snr() < SIDELOBE_SHARE * rival));
        return all;
    }
}

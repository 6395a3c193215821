package org.tpopt.scan.marks;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.tpopt.api.Mark;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.pipeline.SearchModel;

/**
 * A model whose templates were cut from a recording of one or more channels, around marks. Every channel of an example
 * has the same window, so the delays between them are kept.
 *
 * @param cells for each anchor, the examples that are tried where it responds, itself first
 * @param filling whether signals are so much of the recording that a scan could not estimate the noise apart from them
 */
public record MarkedModel(
        MarkLayout layout,
        List<Channel> channels,
        List<Example> examples,
        List<Links> cells,
        MatchCriteria criteria,
        boolean filling,
        Map<String, String> provenance)
        implements SearchModel {
    /** The entry of the provenance that says how the model does on its own marks. */
    static final String SELF_TEST = "heldOut";

    /**
     * One of the recording's channels.
     *
     * @param rate its own samples a second, where it was marked
     * @param noise the power of its differences apart from the signals, in each bin of a segment. If they fill the recording, their variety counts too.
     * @param background the share of that, in the band, which is there between the signals
     */
    public record Channel(String name, double rate, double[] noise, double background) {}

    /**
     * One marked signal.
     *
     * @param differences for each channel, those of {@link MarkLayout#padded} successive samples, so with no offset; none
     *     if the channel does not show the signal
     */
    public record Example(Mark mark, float[][] differences) {}

    List<String> channelNames() {
        return channels.stream().map(Channel::name).toList();
    }

    /** The median seconds from one example's mark to the next. */
    double usualInterval() {
        return usualInterval(
                examples.stream().mapToDouble(one -> one.mark().time()).toArray());
    }

    /** The same for rising times; infinite if there is only one. */
    static double usualInterval(double[] times) {
        return times.length < 2
                ? Double.POSITIVE_INFINITY
                : Quantiles.of(
                        IntStream.range(1, times.length)
                                .mapToDouble(i -> times[i] - times[i - 1])
                                .toArray(),
                        0.5);
    }

    /** The same examples, searched in another way. */
    public MarkedModel with(List<Links> anchored, MatchCriteria like) {
        return new MarkedModel(layout, channels, examples, anchored, like, filling, provenance);
    }

    /** With every example its own anchor, which is the slow reference. */
    public MarkedModel exact() {
        return with(
                IntStream.range(0, examples.size())
                        .mapToObj(i -> new Links(new int[] {i}, new float[1]))
                        .toList(),
                criteria);
    }

    @Override
    public double sampleRate() {
        return layout.rate();
    }

    @Override
    public double longestSeconds() {
        return layout.seconds();
    }

    @Override
    public double clusterWindow() {
        return criteria.separation();
    }

    @Override
    public Band band() {
        return layout.band();
    }

    @Override
    public double threshold() {
        return criteria.threshold();
    }

    @Override
    public boolean joinsChannels() {
        return true;
    }

    @Override
    public ModelData encode(Map<String, String> facts) {
        return MarkedModelFile.encode(this, facts);
    }

    @Override
    public Map<String, Object> describe() {
        Map<String, Object> facts = basicFacts(MarkedModelFile.KIND, examples.size(), cells.size());
        facts.put("provenance", provenance);
        facts.put("charts", 0);
        facts.put("channels", channelNames());
        facts.put("window", List.of(layout.before(), layout.after()));
        facts.put(
                "labels",
                examples.stream()
                        .map(one -> one.mark().label())
                        .filter(label -> !label.isEmpty())
                        .distinct()
                        .sorted()
                        .toList());
        facts.put("freedom", criteria.freedom().words());
        facts.put("amplitudes", criteria.amplitudes());
        facts.put("threshold", criteria.threshold());
        return facts;
    }

    @Override
    public String toString() {
        return "a scan model of " + examples.size() + " marks";
    }
}

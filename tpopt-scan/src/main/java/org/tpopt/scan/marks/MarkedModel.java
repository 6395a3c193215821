package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.pipeline.SearchModel;

/**
 * A model whose templates were learnt from a recording of one or more channels, around marks. The delays between a
 * template's channels are kept.
 *
 * @param templates in order of their first marks
 * @param cells for each anchor, the templates that are tried where it responds, itself first
 * @param crowding from 0 to 1: the share of a scan's noise that could not be told apart from the signals in it
 */
public record MarkedModel(
        MarkLayout layout,
        List<Channel> channels,
        List<MarkTemplate> templates,
        List<Links> cells,
        MatchCriteria criteria,
        double crowding,
        Map<String, String> provenance)
        implements SearchModel {
    /** The entry of the provenance that says how the model does on its own marks. */
    static final String SELF_TEST = "heldOut";

    /** The least that a request takes. It merges nothing. */
    private static final double LEAST_CLUSTER_SECONDS = 1e-9;

    /** The entry that says which marks were left out, and why. */
    static final String LEFT_OUT = "leftOut";

    /**
     * One of the recording's channels.
     *
     * @param rate its own samples a second, where it was marked
     * @param noise the power of its differences apart from the signals, in each bin of a segment. If they crowd the recording, their variety counts too.
     * @param background the share of that, in the band, which is there between the signals
     */
    public record Channel(String name, double rate, double[] noise, double background) {}

    List<String> channelNames() {
        return channels.stream().map(Channel::name).toList();
    }

    /** The times of all its marks, in order. */
    double[] marks() {
        return templates.stream()
                .flatMapToDouble(one -> Arrays.stream(one.marks()))
                .sorted()
                .distinct()
                .toArray();
    }

    /** The median seconds from one mark to the next. */
    double usualInterval() {
        return interval(marks(), 0.5);
    }

    /** A quantile of the steps between rising times; infinite if there is only one. */
    static double interval(double[] times, double quantile) {
        return times.length < 2
                ? Double.POSITIVE_INFINITY
                : Quantiles.of(
                        IntStream.range(1, times.length)
                                .mapToDouble(i -> times[i] - times[i - 1])
                                .toArray(),
                        quantile);
    }

    /** Those of P and S that some template has a pick of. */
    List<String> waves() {
        return templates.stream()
                .flatMap(one -> one.picks().stream())
                .map(pick -> ChannelPick.wave(pick.phase()))
                .filter(wave -> !wave.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }

    /** Whether a template is a mark by itself, though its label has a mean. */
    boolean isStray(MarkTemplate template) {
        return template.marks().length == 1
                && templates.stream()
                        .anyMatch(other ->
                                other.marks().length > 1 && other.label().equals(template.label()));
    }

    /** Whether signals come so often that a pause is worth a word. */
    boolean isCrowded() {
        return crowding > 0.5;
    }

    /** Each channel's filter for the noise at the fit; empty if its rate is too low for the band. */
    static List<Optional<ChannelFilter>> filters(MarkLayout layout, List<Channel> channels) {
        return channels.stream()
                .map(channel -> ChannelFilter.learnt(layout, layout.band(), channel, channel.rate()))
                .toList();
    }

    /** With every template its own anchor, which is the slow reference. */
    public MarkedModel exact() {
        return new MarkedModel(
                layout,
                channels,
                templates,
                IntStream.range(0, templates.size())
                        .mapToObj(i -> new Links(new int[] {i}, new float[1]))
                        .toList(),
                criteria,
                crowding,
                provenance);
    }

    @Override
    public double sampleRate() {
        return layout.rate();
    }

    @Override
    public double longestSeconds() {
        return layout.seconds() + layout.moveout();
    }

    @Override
    public double clusterWindow() {
        return Math.max(LEAST_CLUSTER_SECONDS, criteria.separation());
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
        Map<String, Object> facts = basicFacts(MarkedModelFile.KIND, templates.size(), cells.size());
        facts.put("provenance", provenance);
        facts.put("charts", (int)
                templates.stream().filter(one -> one.directions() > 0).count());
        facts.put("channels", channelNames());
        facts.put("window", List.of(layout.before(), layout.after()));
        facts.put(
                "labels",
                templates.stream()
                        .map(MarkTemplate::label)
                        .filter(label -> !label.isEmpty())
                        .distinct()
                        .sorted()
                        .toList());

        facts.put("freedom", criteria.freedom().words());
        facts.put("amplitudes", criteria.amplitudes());
        facts.put("threshold", criteria.threshold());
        facts.put(
                "marks",
                templates.stream()
                        .map(one -> Arrays.stream(one.distinctMarks()).boxed().toList())
                        .toList());
        facts.put("waves", waves());
        return facts;
    }

    @Override
    public String toString() {
        return "a scan model of " + marks().length + " marks";
    }
}

package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Waveform;

/**
 * A {@link MarkedModel} as the entries of a model file of kind {@code marked}.
 *
 * <pre>
 * layout            float64: seconds before and after a mark, the band's corners in hertz, the moveout in seconds, and the segment.
 *                   The rate and the lengths follow from them, as {@link MarkLayout} says.
 * freedom           text: NONE, SIGN or PHASE
 * likeness          float64: the {@link MatchCriteria}'s numbers in their order, the last 1 or 0
 * crowding          float64
 * channels.rates    float64 for each channel
 * channel.C.name, .noise   text, and float64 for each bin of a segment
 * channel.C.background     float64
 * marks             float64: the times of each template's marks in turn, with marks.count, int32 for each template
 * directions        int32 for each template
 * variety.T         float64: the numbers of each template's {@link Variety}
 * label.T           text, for each template that has one
 * picks.T           float64: a channel and a delay for each pick, if it has any; with phases.T, a line of text for each
 * shown             int32 for each template and channel: 1 if it has samples
 * differences       float32: for each template, those samples of its mean, and then of each direction
 * cells             as {@link Links} has them
 * </pre>
 *
 * A file of format 2 lacks the moveout, the segment, the last three criteria, the counts of marks and of directions, the varieties and picks: each of its
 * templates is one mark. In place of the crowding it has {@code filling}, an int32 that is 1 or 0.
 */
public final class MarkedModelFile {
    public static final String KIND = "marked";

    private MarkedModelFile() {}

    static ModelData encode(MarkedModel model, Map<String, String> provenance) {
        MarkLayout layout = model.layout();
        MatchCriteria like = model.criteria();
        List<float[]> parts = model.templates().stream()
                .flatMap(one -> one.basis().stream())
                .flatMap(Arrays::stream)
                .toList();
        ModelData data = ModelData.ofKind(KIND)
                .putProvenance(provenance)
                .put("layout", new double[] {
                    layout.before(),
                    layout.after(),
                    layout.band().low(),
                    layout.band().high(),
                    layout.moveout(),
                    layout.segment()
                })
                .put("freedom", like.freedom().name())
                .put("likeness", new double[] {
                    like.leastAmplitude(),
                    like.mostAmplitude(),
                    like.separation(),
                    like.threshold(),
                    like.unknownShare(),
                    like.mostLag(),
                    like.solitary() ? 1 : 0
                })
                .putNumber("crowding", model.crowding())
                .put(
                        "channels.rates",
                        model.channels().stream()
                                .mapToDouble(MarkedModel.Channel::rate)
                                .toArray())
                .put(
                        "marks",
                        model.templates().stream()
                                .flatMapToDouble(one -> Arrays.stream(one.marks()))
                                .toArray())
                .put(
                        "marks.count",
                        model.templates().stream()
                                .mapToInt(one -> one.marks().length)
                                .toArray())
                .put(
                        "directions",
                        model.templates().stream()
                                .mapToInt(MarkTemplate::directions)
                                .toArray())
                .put(
                        "shown",
                        model.templates().stream()
                                .flatMap(one -> Arrays.stream(one.mean()))
                                .mapToInt(part -> part.length > 0 ? 1 : 0)
                                .toArray())
                .put("differences", Entries.join(parts, part -> part));
        for (int c = 0; c < model.channels().size(); c++) {
            data.putNumber(
                            "channel." + c + ".background",
                            model.channels().get(c).background())
                    .put("channel." + c + ".name", model.channels().get(c).name())
                    .put("channel." + c + ".noise", model.channels().get(c).noise());
        }
        for (int t = 0; t < model.templates().size(); t++) {
            MarkTemplate template = model.templates().get(t);
            data.put("variety." + t, template.variety().numbers());
            if (!template.label().isEmpty()) {
                data.put("label." + t, template.label());
            }
            if (!template.picks().isEmpty()) {
                data.put(
                                "picks." + t,
                                template.picks().stream()
                                        .flatMapToDouble(pick -> DoubleStream.of(pick.channel(), pick.delay()))
                                        .toArray())
                        .put(
                                "phases." + t,
                                template.picks().stream()
                                        .map(pick -> pick.phase().replace('\n', ' '))
                                        .collect(Collectors.joining("\n")));
            }
        }
        Links.store(data, "cells", model.cells());
        return data;
    }

    public static MarkedModel decode(ModelData data) {
        double[] sizes = Arrays.copyOf(data.doubles("layout"), 6);
        data.require(sizes[4] >= 0 && sizes[0] + sizes[1] > 0 && sizes[2] > 0 && sizes[3] > sizes[2], "layout");
        Band band = new Band(sizes[2], sizes[3]);
        MarkLayout layout = sizes[5] == 0
                ? MarkLayout.of(sizes[0], sizes[1], band, 0)
                : new MarkLayout(sizes[0], sizes[1], band, sizes[4], (int) sizes[5]);
        data.require(
                layout.segment() > 2
                        && Integer.bitCount(layout.segment()) == 1
                        && layout.window() > 1
                        && layout.length() >= layout.window()
                        && layout.length() <= Waveform.MAX_BINS,
                "layout");
        double[] rates = data.doubles("channels.rates");
        List<MarkedModel.Channel> channels = new ArrayList<>();
        for (int c = 0; c < rates.length; c++) {
            double background = data.number("channel." + c + ".background");
            double[] noise = data.doubles("channel." + c + ".noise");
            data.require(
                    rates[c] > 0
                            && background > 0
                            && noise.length == layout.segment() / 2 + 1
                            && Arrays.stream(noise).allMatch(power -> power > 0),
                    "channel." + c + ".noise");
            channels.add(new MarkedModel.Channel(data.text("channel." + c + ".name"), rates[c], noise, background));
        }
        List<MarkTemplate> templates = templates(data, channels.size(), layout);
        double[] like = Arrays.copyOf(data.doubles("likeness"), 7);
        data.require(
                like[0] >= 0
                        && like[1] >= like[0]
                        && like[2] >= 0
                        && like[3] > 0
                        && like[4] >= 0
                        && like[4] <= 1
                        && like[5] >= 0
                        && like[5] <= layout.seconds(),
                "likeness");
        double crowding = data.has("filling") ? data.integer("filling") : data.number("crowding");
        data.require(crowding >= 0 && crowding <= 1, "crowding");
        PhaseFreedom freedom = Arrays.stream(PhaseFreedom.values())
                .filter(one -> one.name().equals(data.text("freedom")))
                .findFirst()
                .orElseThrow(() -> data.unsound("freedom"));
        return new MarkedModel(
                layout,
                List.copyOf(channels),
                templates,
                Links.load(data, "cells", 1, templates.size()),
                new MatchCriteria(
                        freedom, like[0], like[1], like[2], like[3], like[4] == 0 ? 1 : like[4], like[5], like[6] != 0),
                crowding,
                data.provenance());
    }

    private static List<MarkTemplate> templates(ModelData data, int channels, MarkLayout layout) {
        double[] times = data.doubles("marks");
        int[] counts = data.has("marks.count")
                ? Entries.counts(data, "marks.count", 1, times.length)
                : IntStream.range(0, times.length).map(unused -> 1).toArray();
        int[] directions = data.has("directions") ? data.ints("directions") : new int[counts.length];
        int[] shown = data.ints("shown");
        data.require(shown.length > 0 && shown.length == (long) counts.length * channels, "shown");
        data.require(
                directions.length == counts.length
                        && Arrays.stream(directions)
                                .allMatch(count -> count >= 0 && count <= ChartMaker.MOST_DIRECTIONS),
                "directions");
        float[] all = data.floats("differences");
        long series = IntStream.range(0, shown.length)
                .filter(i -> shown[i] != 0)
                .mapToLong(i -> 1 + directions[i / channels])
                .sum();
        data.require(all.length == series * layout.padded(), "differences");
        List<MarkTemplate> templates = new ArrayList<>();
        for (int t = 0, mark = 0, at = 0; t < counts.length; mark += counts[t++]) {
            List<float[][]> basis = new ArrayList<>();
            while (basis.size() <= directions[t]) {
                float[][] differences = new float[channels][];
                for (int c = 0; c < channels; c++) {
                    differences[c] =
                            Arrays.copyOfRange(all, at, at + (shown[t * channels + c] == 0 ? 0 : layout.padded()));
                    at += differences[c].length;
                }
                basis.add(differences);
            }
            templates.add(new MarkTemplate(
                    data.has("label." + t) ? data.text("label." + t) : "",
                    Arrays.copyOfRange(times, mark, mark + counts[t]),
                    basis,
                    data.has("picks." + t) ? picks(data, t, channels, layout) : List.of(),
                    variety(data, t, directions[t])));
        }
        return List.copyOf(templates);
    }

    private static Variety variety(ModelData data, int template, int directions) {
        String name = "variety." + template;
        return data.has(name)
                ? Variety.ofNumbers(data.doubles(name), directions).orElseThrow(() -> data.unsound(name))
                : Variety.NONE;
    }

    private static List<ChannelPick> picks(ModelData data, int template, int channels, MarkLayout layout) {
        double[] places = data.doubles("picks." + template);
        String[] phases = data.text("phases." + template).split("\n", -1);
        data.require(places.length == 2 * phases.length, "picks." + template);
        List<ChannelPick> picks = IntStream.range(0, phases.length)
                .mapToObj(i -> new ChannelPick((int) places[2 * i], phases[i], places[2 * i + 1]))
                .toList();
        data.require(
                picks.stream()
                        .allMatch(pick -> pick.channel() >= 0
                                && pick.channel() < channels
                                && pick.delay() >= 0
                                && pick.delay() <= layout.moveout()),
                "picks." + template);
        return picks;
    }
}

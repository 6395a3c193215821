package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Mark;
import org.tpopt.core.io.ModelData;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.Entries;
import org.tpopt.scan.family.Links;
import org.tpopt.scan.family.Waveform;

/**
 * A {@link MarkedModel} as the entries of a model file of kind {@code marked}.
 *
 * <pre>
 * layout            float64: seconds before and after a mark, and the band's corners in hertz. The rate and the
 *                   lengths follow from them, as {@link MarkLayout} says.
 * freedom           text: NONE, SIGN or PHASE
 * likeness          float64: the least and the most amplitude, the separation in seconds, and the threshold
 * filling           int32: 1 or 0
 * channels.rates    float64 for each channel
 * channel.C.name, .noise   text, and float64 for each bin of a segment
 * channel.C.background     float64
 * marks               float64: each example's time
 * label.E           text, for each example that has one
 * shown             int32 for each example and channel: 1 if it has samples
 * differences       float32: those samples in turn
 * cells             as {@link Links} has them
 * </pre>
 */
public final class MarkedModelFile {
    public static final String KIND = "marked";

    private MarkedModelFile() {}

    static ModelData encode(MarkedModel model, Map<String, String> provenance) {
        MarkLayout layout = model.layout();
        MatchCriteria like = model.criteria();
        List<float[]> parts = model.examples().stream()
                .flatMap(one -> Arrays.stream(one.differences()))
                .toList();
        ModelData data = ModelData.ofKind(KIND)
                .putProvenance(provenance)
                .put("layout", new double[] {
                    layout.before(),
                    layout.after(),
                    layout.band().low(),
                    layout.band().high()
                })
                .put("freedom", like.freedom().name())
                .put(
                        "likeness",
                        new double[] {like.leastAmplitude(), like.mostAmplitude(), like.separation(), like.threshold()})
                .put("filling", model.filling() ? 1 : 0)
                .put(
                        "channels.rates",
                        model.channels().stream()
                                .mapToDouble(MarkedModel.Channel::rate)
                                .toArray())
                .put(
                        "marks",
                        model.examples().stream()
                                .mapToDouble(one -> one.mark().time())
                                .toArray())
                .put(
                        "shown",
                        parts.stream().mapToInt(part -> part.length > 0 ? 1 : 0).toArray())
                .put("differences", Entries.join(parts, part -> part));
        for (int c = 0; c < model.channels().size(); c++) {
            data.putNumber(
                            "channel." + c + ".background",
                            model.channels().get(c).background())
                    .put("channel." + c + ".name", model.channels().get(c).name())
                    .put("channel." + c + ".noise", model.channels().get(c).noise());
        }
        for (int e = 0; e < model.examples().size(); e++) {
            String label = model.examples().get(e).mark().label();
            if (!label.isEmpty()) {
                data.put("label." + e, label);
            }
        }
        Links.store(data, "cells", model.cells());
        return data;
    }

    public static MarkedModel decode(ModelData data) {
        double[] sizes = data.doubles("layout");
        data.require(sizes.length == 4 && sizes[0] + sizes[1] > 0 && sizes[2] > 0 && sizes[3] > sizes[2], "layout");
        MarkLayout layout = new MarkLayout(sizes[0], sizes[1], new Band(sizes[2], sizes[3]));
        data.require(layout.length() > 1 && layout.length() <= Waveform.MAX_BINS, "layout");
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
        List<MarkedModel.Example> examples = examples(data, channels.size(), layout.padded());
        double[] like = data.doubles("likeness");
        data.require(like.length == 4 && like[0] >= 0 && like[1] >= like[0] && like[2] > 0 && like[3] > 0, "likeness");
        PhaseFreedom freedom = Arrays.stream(PhaseFreedom.values())
                .filter(one -> one.name().equals(data.text("freedom")))
                .findFirst()
                .orElseThrow(() -> data.unsound("freedom"));
        return new MarkedModel(
                layout,
                List.copyOf(channels),
                examples,
                Links.load(data, "cells", 1, examples.size()),
                new MatchCriteria(freedom, like[0], like[1], like[2], like[3]),
                data.integer("filling") != 0,
                data.provenance());
    }

    private static List<MarkedModel.Example> examples(ModelData data, int channels, int padded) {
        double[] times = data.doubles("marks");
        int[] shown = data.ints("shown");
        float[] all = data.floats("differences");
        data.require(shown.length > 0 && shown.length == (long) times.length * channels, "shown");
        data.require(
                all.length == Arrays.stream(shown).filter(flag -> flag != 0).count() * padded, "differences");
        List<MarkedModel.Example> examples = new ArrayList<>();
        int at = 0;
        for (int e = 0; e < times.length; e++) {
            float[][] differences = new float[channels][];
            for (int c = 0; c < channels; c++) {
                differences[c] = Arrays.copyOfRange(all, at, at + (shown[e * channels + c] == 0 ? 0 : padded));
                at += differences[c].length;
            }
            examples.add(new MarkedModel.Example(
                    new Mark(times[e], data.has("label." + e) ? data.text("label." + e) : ""), differences));
        }
        return List.copyOf(examples);
    }
}

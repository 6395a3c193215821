package org.tpopt.scan.model;

import java.net.URL;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.io.ModelKind;
import org.tpopt.scan.ScanModel;

/**
 * A {@link TemplateSet} as the entries of a model file of kind {@code scan}.
 *
 * <pre>
 * rate, low, high, step   hertz
 * examples                float32 for each template: how many examples it stands for. Without it, one each.
 * noise.frequencies, .power   float64: the typical noise, if the fit was given one
 * parameters              a table with a row for each template
 * before, after           float32 for each template, seconds
 * knots.count             int32 for each template; the other knots entries hold all templates' knots in turn
 * knots.packed            int32: the bin in the upper 20 bits, and in the lower 12 the amplitude's level, where
 *                         level n is 2^((n - 3072) / 64)
 * knots.turns             float32
 * neighbours, cells       .count (int32 for each template or cell), .templates (int32), .delays (float32)
 * </pre>
 *
 * A model of charts has only rate, low, high, examples and noise of those, and these, in which each float32 entry holds every
 * {@link PhaseChart}'s component of that name in turn:
 *
 * <pre>
 * charts.frequencies      float64, hertz
 * charts.parameters       a table of one row: 1 where the samples hold a parameter's logarithm
 * charts.anchorCount, .sampleCount   int32 for each chart
 * charts.amplitude, .phase, .jacobian, .bounds, .anchors, .screenTop, .samples
 * </pre>
 */
public final class ScanModelFile implements ModelKind {
    static final String KIND = "scan";

    /** The most bins that a waveform may have. */
    static final int MAX_BINS = 1 << 20;

    /** What each built-in model covers. The script built-in-models.sh makes them. */
    private static final Map<String, String> BUILT_IN = Map.of(
            ScanModel.DEFAULT,
            "black holes of 5 to 200 solar masses, mass ratios to 10 and aligned spins to 0.9. With a lighter body, use"
                    + " `model builtin:cbc`",
            "builtin:bns",
            "neutron stars of 1 to 3 solar masses, with aligned spins to 0.05. With a black hole, use `model builtin:cbc`",
            "builtin:cbc",
            "binaries of 1 to 200 solar masses each and mass ratios to 20, with aligned spins to 0.9, or under 3 solar"
                    + " masses to 0.05");

    private static final int LEVEL_BITS = 12;
    private static final int LEVELS = 1 << LEVEL_BITS;
    private static final float[] AMPLITUDES = new float[LEVELS];

    static {
        for (int level = 0; level < LEVELS; level++) {
            AMPLITUDES[level] = (float) Math.pow(2, (level - 3072) / 64.0);
        }
    }

    @Override
    public String name() {
        return KIND;
    }

    @Override
    public Map<String, URL> builtIn() {
        Map<String, URL> files = new TreeMap<>();
        BUILT_IN.keySet()
                .forEach(name -> files.put(
                        name,
                        Objects.requireNonNull(
                                ScanModelFile.class.getResource(name.substring(name.indexOf(':') + 1) + ".tpopt"))));
        return files;
    }

    public static ModelData encode(TemplateSet model) {
        ModelData data = encode(model, model.provenance());
        model.typicalNoise()
                .ifPresent(noise ->
                        data.put("noise.frequencies", noise.frequencies()).put("noise.power", noise.power()));
        return data;
    }

    /** Tells models apart by their templates, whatever is said of how they were made. */
    public static String fingerprint(TemplateSet model) {
        return ModelFile.fingerprint(encode(model, Map.of()));
    }

    private static ModelData encode(TemplateSet model, Map<String, String> provenance) {
        ModelData data = ModelData.ofKind(KIND)
                .putProvenance(provenance)
                .putNumber("rate", model.sampleRate())
                .putNumber("low", model.band().low())
                .putNumber("high", model.band().high())
                .put("examples", join(model.templates(), template -> new float[] {template.examples()}));
        if (!model.charts().isEmpty()) {
            model.charts().store(data);
            return data;
        }
        List<Template> templates = model.templates();
        List<Waveform> waveforms = templates.stream().map(Template::waveform).toList();
        data.putNumber("step", waveforms.get(0).step())
                .put("parameters", model.parameters())
                .put("before", join(templates, template -> new float[] {template.before()}))
                .put("after", join(templates, template -> new float[] {template.after()}))
                .put(
                        "knots.count",
                        waveforms.stream().mapToInt(w -> w.bins().length).toArray())
                .put(
                        "knots.packed",
                        waveforms.stream().flatMapToInt(ScanModelFile::pack).toArray())
                .put("knots.turns", join(waveforms, Waveform::turns));
        putLinks(
                data, "neighbours", templates.stream().map(Template::neighbours).toList());
        putLinks(data, "cells", model.cells());
        return data;
    }

    @Override
    public TemplateSet decode(ModelData data) {
        return templates(data).withTypicalNoise(typicalNoise(data));
    }

    private static Optional<Spectrum> typicalNoise(ModelData data) {
        if (!data.has("noise.power")) {
            return Optional.empty();
        }
        double[] hertz = data.doubles("noise.frequencies");
        double[] power = data.doubles("noise.power");
        data.require(
                power.length > 0
                        && hertz.length == power.length
                        && IntStream.range(0, power.length)
                                .allMatch(k -> power[k] > 0
                                        && Double.isFinite(power[k] + hertz[k])
                                        && (k == 0 || hertz[k] > hertz[k - 1])),
                "noise.power");
        return Optional.of(new Spectrum(hertz, power));
    }

    private static TemplateSet templates(ModelData data) {
        Band band = new Band(data.number("low"), data.number("high"));
        double rate = data.number("rate");
        data.require(band.low() > 0 && band.high() > band.low() && band.high() <= rate && rate < 1e15, "high");
        if (data.has("charts.frequencies")) {
            Map<String, String> provenance = new LinkedHashMap<>(data.provenance());
            provenance.computeIfPresent(
                    TemplateSet.COVERS, (key, ranges) -> BUILT_IN.getOrDefault(data.origin(), ranges));
            return ChartSet.load(data).model(rate, band, provenance);
        }
        List<Waveform> waveforms = waveforms(data);
        int count = waveforms.size();
        List<Links> neighbours = links(data, "neighbours", 0, count);
        List<Links> cells = links(data, "cells", 1, count);
        Table parameters = data.table("parameters");
        float[] before = data.floats("before");
        float[] after = data.floats("after");
        data.require(neighbours.size() == count, "neighbours.count");
        data.require(parameters.rows() == count, "parameters");
        data.require(before.length == count && after.length == count, "before");
        float[] examples = examples(data, count);
        List<Template> templates = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            double samples = (before[i] + after[i]) * rate;
            data.require(before[i] >= 0 && after[i] >= 0 && samples > 0 && samples <= 2 * MAX_BINS, "before");
            templates.add(new Template(waveforms.get(i), before[i], after[i], neighbours.get(i), examples[i]));
        }
        return new TemplateSet(rate, band, List.copyOf(templates), parameters, cells, ChartSet.NONE, data.provenance());
    }

    /** How many examples each of {@code count} templates stands for. */
    static float[] examples(ModelData data, int count) {
        float[] ones = new float[count];
        Arrays.fill(ones, 1);
        float[] examples = data.has("examples") ? data.floats("examples") : ones;
        data.require(
                examples.length == count
                        && IntStream.range(0, count).allMatch(i -> examples[i] > 0 && Float.isFinite(examples[i])),
                "examples");
        return examples;
    }

    /** The nearest amplitude that a file can hold. */
    static float round(double amplitude) {
        return AMPLITUDES[level(amplitude)];
    }

    private static int level(double amplitude) {
        return (int) Math.max(0, Math.min(LEVELS - 1, Math.rint(3072 + 64 * Math.log(amplitude) / Math.log(2))));
    }

    private static IntStream pack(Waveform waveform) {
        return IntStream.range(0, waveform.bins().length)
                .map(i -> (waveform.bins()[i] << LEVEL_BITS) | level(waveform.amplitudes()[i]));
    }

    private static List<Waveform> waveforms(ModelData data) {
        double step = data.number("step");
        int[] packed = data.ints("knots.packed");
        float[] turns = data.floats("knots.turns");
        data.require(step > 0 && Double.isFinite(step), "step");
        data.require(turns.length == packed.length, "knots.turns");
        List<Waveform> waveforms = new ArrayList<>();
        int at = 0;
        for (int count : counts(data, "knots.count", 2, packed.length)) {
            int[] bins = new int[count];
            float[] amplitudes = new float[count];
            boolean sound = true;
            for (int i = 0; i < count; i++) {
                bins[i] = packed[at + i] >>> LEVEL_BITS;
                amplitudes[i] = AMPLITUDES[packed[at + i] & (LEVELS - 1)];
                sound &= (i == 0 || bins[i] > bins[i - 1]) && Float.isFinite(turns[at + i]);
            }
            data.require(sound, "knots.packed");
            waveforms.add(new Waveform(step, bins, amplitudes, Arrays.copyOfRange(turns, at, at + count)));
            at += count;
        }
        return waveforms;
    }

    static void putLinks(ModelData data, String name, List<Links> lists) {
        data.put(name + ".count", lists.stream().mapToInt(Links::size).toArray())
                .put(
                        name + ".templates",
                        lists.stream()
                                .flatMapToInt(l -> Arrays.stream(l.templates()))
                                .toArray())
                .put(name + ".delays", join(lists, Links::delays));
    }

    static List<Links> links(ModelData data, String name, int least, int templateCount) {
        int[] templates = data.ints(name + ".templates");
        float[] delays = data.floats(name + ".delays");
        boolean sound = delays.length == templates.length;
        for (int i = 0; sound && i < templates.length; i++) {
            sound = templates[i] >= 0 && templates[i] < templateCount && Float.isFinite(delays[i]);
        }
        data.require(sound, name + ".templates");
        List<Links> lists = new ArrayList<>();
        int at = 0;
        for (int count : counts(data, name + ".count", least, templates.length)) {
            lists.add(new Links(
                    Arrays.copyOfRange(templates, at, at + count), Arrays.copyOfRange(delays, at, at + count)));
            at += count;
        }
        return List.copyOf(lists);
    }

    private static int[] counts(ModelData data, String name, int least, int total) {
        int[] counts = data.ints(name);
        data.require(
                counts.length > 0
                        && Arrays.stream(counts).allMatch(count -> count >= least)
                        && Arrays.stream(counts).asLongStream().sum() == total,
                name);
        return counts;
    }

    static <T> float[] join(List<T> items, Function<T, float[]> part) {
        float[] all = new float
                [items.stream().mapToInt(item -> part.apply(item).length).sum()];
        int at = 0;
        for (T item : items) {
            float[] values = part.apply(item);
            System.arraycopy(values, 0, all, at, values.length);
            at += values.length;
        }
        return all;
    }
}

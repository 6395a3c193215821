package org.tpopt.scan.network.rank;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.SpanSettings;

/**
 * A {@link Background} as the entries of a model file of kind {@code background}. Numbers are float64.
 *
 * <pre>
 * provenance.NAME                 each setting that the background depends on, as text
 * coincident.stats, .louder, .seconds       the {@link Rates} of the time slides
 * I.alone.stats, .louder, .seconds          those of instrument I, counted from 0 in order of name
 * I.pulseRate, I.tail.P.energies, .gaussian its {@link NoiseModel}, for each part P
 * </pre>
 *
 * From version 2 of the scores it has these too. Without them, each tail stays as it is at all times.
 *
 * <pre>
 * I.seconds, I.level      the time searched; and the median of the PSD, if there is one
 * I.tail.P.ceiling
 * I.pulses and I.tail.P.peaks, each with .times, .energies and .weights     {@link NoisePeaks}
 * </pre>
 *
 * @param instruments in order of name
 * @param settings what a run must share with the background, by the name that a user knows it by
 */
public record BackgroundFile(TemplateFamily model, List<String> instruments, Map<String, String> settings) {
    private static final String KIND = "background";
    private static final String MODEL = "the model";
    private static final String VERSION = "the likelihood's version";

    /** The file that holds, or is to hold, the background of a scan. */
    public static BackgroundFile of(Ranking ranking, List<String> instruments, ScanSettings scan) {
        SpanSettings spans = scan.spans();
        Band whole = ranking.model().band();
        Band band = whole.within(spans.band());
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("`threshold`", Double.toString(spans.threshold()));
        settings.put("`cluster-window`", Double.toString(spans.clusterWindow()));
        settings.put("`gate`", Double.toString(spans.gate()));
        settings.put("`exact`", Boolean.toString(spans.exact()));
        settings.put("`max-delay`", scan.maxDelay().map(String::valueOf).orElse("unset"));
        // A background that lacks an entry has the empty text for it.
        settings.put("`f-low` and `f-high`", band.equals(whole) ? "" : band.low() + " to " + band.high());
        settings.put("`raw`", spans.raw() ? "true" : "");
        settings.put("`ranking`", ranking.toString());
        settings.put("spectra", spans.psds().isEmpty() ? "estimated" : "given as " + fingerprint(spans.psds()));
        return new BackgroundFile(ranking.model(), instruments, settings);
    }

    /** Saved backgrounds hold it, so these entries and their order must not change. */
    private static String fingerprint(List<SpanSettings.GivenPsd> psds) {
        ModelData data = ModelData.ofKind("spectra").put("spectra", psds.size());
        IntStream.range(0, psds.size())
                .forEach(i -> data.put("spectra." + i, psds.get(i).instrument()));
        IntStream.range(0, psds.size())
                .forEach(i -> data.put(
                                "spectra." + i + ".frequencies",
                                psds.get(i).psd().frequencies())
                        .put("spectra." + i + ".power", psds.get(i).psd().power()));
        return ModelFile.fingerprint(data);
    }

    /** The fingerprint of the model that a background was made with. */
    public static String modelOf(Path file) {
        return open(file).provenance().getOrDefault(MODEL, "");
    }

    public void write(Path file, Background background) throws IOException {
        Map<String, String> facts = facts();
        facts.put(VERSION, Integer.toString(background.version()));
        ModelData data = ModelData.ofKind(KIND).putProvenance(facts);
        put(data, "coincident", background.coincident());
        for (int i = 0; i < instruments.size(); i++) {
            put(data, i + ".alone", background.alone(instruments.get(i)));
            NoiseModel noise = background.noise(instruments.get(i));
            data.putNumber(i + ".seconds", noise.seconds()).putNumber(i + ".pulseRate", noise.sineGaussianRate());
            put(data, i + ".pulses", noise.sineGaussians());
            Double level = background.levels().get(instruments.get(i));
            if (level != null) {
                data.putNumber(i + ".level", level);
            }
            for (int part = 0; part <= NoiseModel.CLEAR_HARMONICS; part++) {
                String name = i + ".tail." + part;
                NoiseTail tail = noise.parts().get(part).tail;
                data.put(name + ".energies", tail.energies())
                        .put(name + ".gaussian", tail.gaussian())
                        .putNumber(name + ".ceiling", tail.ceiling());
                put(data, name + ".peaks", noise.parts().get(part).peaks);
            }
        }
        ModelFile.write(file, data);
    }

    /**
     * Reads some that suit this search.
     *
     * @throws InputException if one is no background, is of another model, instruments or settings, or is of data that another is of too
     */
    public List<Background> read(List<Path> files) {
        List<Background> all = files.stream().map(this::read).toList();
        for (int i = 0; i < all.size(); i++) {
            for (int j = 0; j < i; j++) {
                Background one = all.get(i);
                Background other = all.get(j);
                double[] stats = one.coincident().stats();
                if (files.get(i).equals(files.get(j))
                        || (stats.length > 0
                                && Arrays.equals(stats, other.coincident().stats()))
                        || instruments.stream().allMatch(name -> one.noise(name).overlaps(other.noise(name)))) {
                    throw new InputException(
                            files.get(j) + " and " + files.get(i)
                                    + " are backgrounds of the same data, wholly or in part, which would count twice. Give one; and save each run's own without `background`.");
                }
            }
        }
        return all;
    }

    private Background read(Path file) {
        ModelData data = open(file);
        String saysVersion = data.provenance().getOrDefault(VERSION, "");
        int version = IntStream.rangeClosed(1, Scoring.VERSION)
                .filter(known -> saysVersion.equals(Integer.toString(known)))
                .findFirst()
                .orElseThrow(
                        () -> new InputException(
                                file + " is damaged, or is the background of a later version of TpopT, which"
                                        + " ranks events in another way. Use that version, or save a new one with `save-background`."));
        facts().forEach((name, value) -> {
            String saved = data.provenance().getOrDefault(name, "");
            // A release kept the detectors' names in the case that the user wrote.
            if (!saved.equalsIgnoreCase(value)) {
                throw new InputException(
                        file + " is the background of another search, so its rates do not hold here: it has " + name
                                + " " + shown(saved) + ", and this scan has " + shown(value)
                                + ". Scan as it did, or save a new one with `save-background`.");
            }
        });
        Map<String, NoiseModel> noise = new TreeMap<>();
        Map<String, Double> levels = new TreeMap<>();
        Map<String, Rates> alone = new TreeMap<>();
        for (int i = 0; i < instruments.size(); i++) {
            List<NoiseModel.Part> parts = new ArrayList<>();
            for (int part = 0; part <= NoiseModel.CLEAR_HARMONICS; part++) {
                String name = i + ".tail." + part;
                if (part == NoiseModel.CLEAR_HARMONICS && !data.has(name + ".energies")) {
                    // The releases' models have no harmonics, so any tail will do.
                    parts.add(parts.get(part - 1));
                    continue;
                }
                double[] energies = data.doubles(name + ".energies");
                double[] gaussian = data.doubles(name + ".gaussian");
                data.require(energies.length > 0 && energies.length == gaussian.length, name + ".gaussian");
                NoiseTail tail = data.has(name + ".ceiling")
                        ? new NoiseTail(energies, gaussian, data.number(name + ".ceiling"))
                        : NoiseTail.ofKnots(energies, gaussian);
                parts.add(new NoiseModel.Part(tail, peaks(data, name + ".peaks")));
            }
            Rates rates = rates(data, i + ".alone");
            alone.put(instruments.get(i), rates);
            noise.put(
                    instruments.get(i),
                    new NoiseModel(
                            model,
                            data.has(i + ".seconds") ? data.number(i + ".seconds") : rates.seconds(),
                            data.number(i + ".pulseRate"),
                            peaks(data, i + ".pulses"),
                            parts));
            if (data.has(i + ".level")) {
                levels.put(instruments.get(i), data.number(i + ".level"));
            }
        }
        return new Background(version, noise, levels, rates(data, "coincident"), alone);
    }

    private static void put(ModelData data, String name, NoisePeaks peaks) {
        data.put(name + ".times", peaks.times())
                .put(name + ".energies", peaks.energies())
                .put(name + ".weights", peaks.weights());
    }

    private static NoisePeaks peaks(ModelData data, String name) {
        if (!data.has(name + ".times")) {
            return NoisePeaks.NONE;
        }
        NoisePeaks peaks = new NoisePeaks(
                data.doubles(name + ".times"), data.doubles(name + ".energies"), data.doubles(name + ".weights"));
        int count = peaks.times().length;
        data.require(peaks.energies().length == count && peaks.weights().length == count, name + ".weights");
        return peaks;
    }

    private static String shown(String value) {
        return value.isEmpty() ? "unset" : value;
    }

    private static ModelData open(Path file) {
        String remedy = " Give a file that `save-background` wrote, or save it again.";
        if (!Files.isRegularFile(file)) {
            throw new InputException("There is no file " + file + "." + remedy);
        }
        ModelData data;
        try {
            data = ModelFile.read(file);
        } catch (InputException e) {
            // The container's own words and remedies are those for a model.
            throw new InputException(
                    file + " is no background, or is damaged, or is from a later version of TpopT." + remedy, e);
        }
        if (!data.kind().equals(KIND)) {
            throw new InputException(file + " is a model of kind " + data.kind() + ", not a background." + remedy);
        }
        return data;
    }

    private Map<String, String> facts() {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("`population`", model.provenance().getOrDefault(TemplateFamily.POPULATION, ""));
        facts.put(MODEL, model.fingerprint());
        facts.put("the detectors", instruments.toString());
        facts.putAll(settings);
        return facts;
    }

    private static void put(ModelData data, String name, Rates rates) {
        data.put(name + ".stats", rates.stats())
                .put(name + ".louder", rates.louder())
                .putNumber(name + ".seconds", rates.seconds());
    }

    private static Rates rates(ModelData data, String name) {
        Rates rates = new Rates(
                data.doubles(name + ".stats"), data.doubles(name + ".louder"), data.number(name + ".seconds"));
        data.require(rates.stats().length == rates.louder().length && rates.seconds() >= 0, name + ".louder");
        return rates;
    }
}

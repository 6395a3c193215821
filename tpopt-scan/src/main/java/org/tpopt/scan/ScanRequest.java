package org.tpopt.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.core.io.Ranges;
import org.tpopt.scan.condition.Spectra;
import org.tpopt.scan.model.Band;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.model.TemplateSet;
import org.tpopt.scan.rank.BackgroundFile;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.Ranking;
import org.tpopt.scan.read.DetectorNames;
import org.tpopt.scan.read.LabelledInput;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.run.FollowRun;
import org.tpopt.scan.run.SpanSettings;

/**
 * What to scan, and how. Immutable: each {@code with} method returns a changed copy, and refuses a value out of range.
 */
public final class ScanRequest {
    /** Written only while a copy is being made. */
    private static final class Choices {
        List<LabelledInput> recordings = new ArrayList<>();
        Map<String, Spectrum> spectra = new TreeMap<>();
        double threshold = 5;
        double clusterWindow;
        double gate = 50;
        boolean exact;
        Band band = Band.ALL;
        boolean raw;
        OptionalDouble maxDelay = OptionalDouble.empty();
        int slides = 1000;
        Optional<Path> background = Optional.empty();
        Options options = Options.none();
    }

    private final ScanModel model;
    private final Choices choices;

    private ScanRequest(ScanModel model, Choices choices) {
        this.model = model;
        this.choices = choices;
    }

    /** The command line's defaults, and no recording yet. */
    public static ScanRequest of(ScanModel model) {
        Choices choices = new Choices();
        choices.clusterWindow = model.clusterWindow();
        if (model instanceof MarkedModel marked) {
            choices.threshold = marked.likeness().threshold();
        }
        return new ScanRequest(model, choices);
    }

    /** Adds files, or names that a source knows, in any order. Adjacent recordings of an instrument are joined. */
    public ScanRequest withRecordings(List<String> locations) {
        return withRecordings("", locations);
    }

    /**
     * Adds one instrument's files. The name picks it from a file that holds several, and else replaces the file's own.
     */
    public ScanRequest withRecordings(String instrument, List<String> locations) {
        return with(
                copy -> locations.forEach(location -> copy.recordings.add(new LabelledInput(instrument, location))));
    }

    /** The least SNR of a trigger; 5 by default. With a model from marks it is the least {@code stat}, and by default the one that was learnt. */
    public ScanRequest withThreshold(double snr) {
        return with(copy -> copy.threshold = Ranges.check("threshold", snr, 3, 1e6));
    }

    /** Only the best trigger within this time is kept; the model's by default. */
    public ScanRequest withClusterWindow(double seconds) {
        return with(copy -> copy.clusterWindow = Ranges.check("cluster-window", seconds, 1e-9, 1e6));
    }

    /** Whitened data beyond this many standard deviations are cut out, unless a template explains them; 0 for never. */
    public ScanRequest withGate(double sigmas) {
        return with(copy -> copy.gate = sigmas == 0 ? 0 : Ranges.check("gate", sigmas, 5, 1e12));
    }

    /** Whether to take fewer shortcuts, as the slow reference. A model without charts then correlates every template. */
    public ScanRequest withExact(boolean exact) {
        return with(copy -> copy.exact = exact);
    }

    /** Searches only from this frequency up, where the model reaches lower. */
    public ScanRequest withLowFrequency(double hertz) {
        return with(copy -> copy.band = new Band(Ranges.check("f-low", hertz, 0, 1e15), copy.band.high()));
    }

    /** Searches only up to this frequency, where the model reaches higher. */
    public ScanRequest withHighFrequency(double hertz) {
        return with(copy -> copy.band = new Band(copy.band.low(), Ranges.check("f-high", hertz, 0, 1e15)));
    }

    /** Whether the data are known never to have been filtered, whitened or filled, so that no sign of it is sought. */
    public ScanRequest withRaw(boolean raw) {
        return with(copy -> copy.raw = raw);
    }

    /** A noise spectrum in place of the estimate: one instrument's, or under the empty name that of all the others. */
    public ScanRequest withSpectrum(String instrument, Spectrum spectrum) {
        return with(copy -> copy.spectra.put(DetectorNames.spelt(instrument), Spectra.copy(spectrum)));
    }

    /**
     * The most time between a signal's arrivals at two instruments; light's travel time by default. Once it is set, the
     * observatories' places and orientations are not used.
     */
    public ScanRequest withMaxDelay(double seconds) {
        return with(copy -> copy.maxDelay = OptionalDouble.of(Ranges.check("max-delay", seconds, 0, 1e6)));
    }

    /** The most time slides; 1,000 by default. */
    public ScanRequest withSlides(int count) {
        return with(copy -> copy.slides = (int) Ranges.check("slides", count, 1, 1e6));
    }

    /**
     * Judges events by a file of {@link ScanResult#writeBackground}, not by the scan's own time slides. One of another
     * model, other instruments or other settings is refused.
     */
    public ScanRequest withBackground(Path file) {
        return with(copy -> copy.background = Optional.of(file));
    }

    /** The options of the sources, the ranking statistic and the executor, as {@code tpopt providers} lists them. */
    public ScanRequest withOptions(Options options) {
        return with(copy -> copy.options = options);
    }

    ScanModel model() {
        return model;
    }

    TemplateSet templates() {
        return TemplateSet.of(model);
    }

    List<LabelledInput> recordings() {
        return choices.recordings;
    }

    Options options() {
        return choices.options;
    }

    SpanSettings spanSettings() {
        return new SpanSettings(
                choices.threshold,
                choices.clusterWindow,
                choices.gate,
                choices.exact,
                choices.spectra,
                choices.band,
                choices.raw);
    }

    /** Refuses a band that leaves less than {@code narrowest} hertz of what the model searches in a recording. */
    void checkBand(String location, Band searched, double narrowest) {
        Band left = searched.within(choices.band);
        if (!left.equals(searched) && left.high() - left.low() < narrowest) {
            throw new InputException("`f-low` and `f-high` leave too little to search. In " + location
                    + " this model searches " + searched + ": keep " + Band.hertz(narrowest) + " or more of that.");
        }
    }

    /** Says so if more was asked for than the model has. */
    void noteBand(Band modelled, Progress progress) {
        Band wanted = choices.band;
        if ((wanted.low() > 0 && wanted.low() < modelled.low())
                || (Double.isFinite(wanted.high()) && wanted.high() > modelled.high())) {
            progress.note("The model has only " + modelled + ", so " + modelled.within(wanted)
                    + " is searched. For more, fit one with `f-low` or `f-high`.");
        }
    }

    /** Refuses the settings that a model from marks would ignore. */
    void checkSuitsMarks(boolean ranked) {
        Choices usual = new Choices();
        if (ranked
                || !choices.spectra.isEmpty()
                || choices.gate != usual.gate
                || choices.raw
                || choices.maxDelay.isPresent()
                || choices.slides != usual.slides
                || choices.background.isPresent()) {
            throw new InputException(
                    "A model from marks has its own noise and ranking, and searches all channels as one. Leave"
                            + " out `psd`, `asd`, `gate`, `raw`, `ranking`, `max-delay`, `slides` and `background`.");
        }
    }

    Optional<Path> background() {
        return choices.background;
    }

    FollowRun followRun(SpanPlan plan, List<Findings> findings) {
        return new FollowRun(plan, findings, choices.maxDelay, choices.slides);
    }

    /** The file that holds, or is to hold, the background of this search. */
    BackgroundFile backgroundFile(List<String> instruments, Ranking ranking) {
        Map<String, String> settings = new LinkedHashMap<>();
        settings.put("`threshold`", Double.toString(choices.threshold));
        settings.put("`cluster-window`", Double.toString(choices.clusterWindow));
        settings.put("`gate`", Double.toString(choices.gate));
        settings.put("`exact`", Boolean.toString(choices.exact));
        settings.put(
                "`max-delay`",
                choices.maxDelay.isPresent() ? Double.toString(choices.maxDelay.getAsDouble()) : "unset");
        // A background that lacks an entry has the empty text for it.
        Band band = templates().band().within(choices.band);
        settings.put("`f-low` and `f-high`", band.equals(templates().band()) ? "" : band.low() + " to " + band.high());
        settings.put("`raw`", choices.raw ? "true" : "");
        settings.put("`ranking`", ranking.toString());
        settings.put(
                "spectra",
                choices.spectra.isEmpty()
                        ? "estimated"
                        : "given as " + spanSettings().spectraFingerprint());
        return new BackgroundFile(templates(), instruments, settings);
    }

    private ScanRequest with(Consumer<Choices> change) {
        Choices copy = new Choices();
        copy.recordings.addAll(choices.recordings);
        copy.spectra.putAll(choices.spectra);
        copy.threshold = choices.threshold;
        copy.clusterWindow = choices.clusterWindow;
        copy.gate = choices.gate;
        copy.exact = choices.exact;
        copy.band = choices.band;
        copy.raw = choices.raw;
        copy.maxDelay = choices.maxDelay;
        copy.slides = choices.slides;
        copy.background = choices.background;
        copy.options = choices.options;
        change.accept(copy);
        return new ScanRequest(model, copy);
    }
}

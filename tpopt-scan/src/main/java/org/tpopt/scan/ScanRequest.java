package org.tpopt.scan;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.tpopt.api.Compute;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.api.Spectrum;
import org.tpopt.core.ModelLoader;
import org.tpopt.core.io.Ranges;
import org.tpopt.scan.data.DetectorNames;
import org.tpopt.scan.data.LabelledInput;
import org.tpopt.scan.data.SegmentFile;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.data.TimeSelection;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.SearchModel;
import org.tpopt.scan.pipeline.SpanSettings;
import org.tpopt.scan.spi.RankingStatistic;

/**
 * What to scan, and how. Immutable: each {@code with} method returns a changed copy, and refuses a value out of range.
 */
public final class ScanRequest {
    /** Written only while a copy is being made. */
    private static final class Choices {
        List<LabelledInput> recordings = new ArrayList<>();
        Map<String, Spectrum> spectra = new TreeMap<>();
        double threshold;
        double clusterWindow;
        double gate = SpanSettings.DEFAULT_GATE;
        boolean exact;
        Band band = Band.ALL;
        boolean raw;
        boolean byChannel;
        Optional<Double> maxDelay = Optional.empty();
        int slides = ScanSettings.DEFAULT_SLIDES;
        List<Path> backgrounds = List.of();
        Optional<Path> injections = Optional.empty();
        Optional<Path> segments = Optional.empty();
        List<LabelledInput> vetoes = new ArrayList<>();
        TimeSelection selection = TimeSelection.ALL;
        Optional<Path> population = Optional.empty();
        Options options = Options.none();
    }

    private final SearchModel model;
    private final Choices choices;

    private ScanRequest(SearchModel model, Choices choices) {
        this.model = model;
        this.choices = choices;
    }

    /** The command line's defaults, and no recording yet. */
    public static ScanRequest of(ScanModel model) {
        SearchModel searched = (SearchModel) model;
        Choices choices = new Choices();
        choices.clusterWindow = model.clusterWindow();
        choices.threshold = searched.threshold();
        return new ScanRequest(searched, choices);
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

    /**
     * The least SNR of a trigger; 5 by default. With a model from marks it is the least {@code stat}, and by default
     * the one that was learnt.
     */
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

    /** A PSD in place of the estimate: one instrument's, or under the empty name that of all the others. */
    public ScanRequest withSpectrum(String instrument, Spectrum spectrum) {
        return with(copy -> copy.spectra.put(DetectorNames.spelt(instrument), Spectra.copy(spectrum)));
    }

    /**
     * The most time between a signal's arrivals at two instruments; light's travel time by default. Once it is set, the
     * observatories' places and orientations are not used.
     */
    public ScanRequest withMaxDelay(double seconds) {
        return with(copy -> copy.maxDelay = Optional.of(Ranges.check("max-delay", seconds, 0, 1e6)));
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
        return withBackgrounds(List.of(file));
    }

    /** The same, by several runs' backgrounds together, as when a run is searched week by week. */
    public ScanRequest withBackgrounds(List<Path> files) {
        return with(copy -> copy.backgrounds = List.copyOf(files));
    }

    /**
     * Searches only the times in a file: text with a start and an end on each line, segwizard's four columns, or a
     * {@code DataQualityFlag} that GWpy wrote as HDF5.
     */
    public ScanRequest withSegments(Path file) {
        return with(copy -> copy.segments = Optional.of(file));
    }

    /** Leaves out the times in such a file too: of one instrument, or under the empty name of all. */
    public ScanRequest withVeto(String instrument, Path file) {
        return with(copy -> copy.vetoes.add(new LabelledInput(instrument, file.toString())));
    }

    /**
     * Also scans the recordings with the waveforms of {@code tpopt-export --injections} added, for {@link
     * ScanResult#writeFound}. The triggers and the events stay those of the recordings alone.
     */
    public ScanRequest withInjections(Path file) {
        return with(copy -> copy.injections = Optional.of(file));
    }

    /**
     * Takes the prior of masses and spins from a CSV or HDF5 file of sources, before any selection and unweighted, under PyCBC's
     * names: {@code mass1}, {@code mass2}, {@code spin1z} and {@code spin2z}. Masses are in the detector's frame.
     */
    public ScanRequest withPopulation(Path file) {
        return with(copy -> copy.population = Optional.of(file));
    }

    /** The options of the sources, the ranking statistic and the executor, as {@code tpopt providers} lists them. */
    public ScanRequest withOptions(Options options) {
        return with(copy -> copy.options = options);
    }

    /**
     * Whether each trigger of a model from marks is measured in each channel by itself too. {@link ScanResult#writeByChannel}
     * needs that, as do QuakeML and {@link ScanResult#writeDifferentialTimes}.
     *
     * @throws InputException if the model is of another kind
     */
    public ScanRequest withByChannel(boolean measured) {
        if (measured && !model.joinsChannels()) {
            throw new InputException(
                    "Only a model from marks has channels to measure one by one. Leave out `by-channel` and `dt-cc`.");
        }
        return with(copy -> copy.byChannel = measured);
    }

    SearchModel model() {
        return model;
    }

    /** The request that is run, for which its small files have been read. */
    ScanRequest resolved(Providers providers, Compute compute, Progress progress) {
        Sources sources = new Sources(providers);
        TimeSelection selection = new TimeSelection(
                choices.segments.map(file -> SegmentFile.read("", file, sources)),
                choices.vetoes.stream()
                        .flatMap(file -> {
                            List<TimeSelection.Listed> read =
                                    SegmentFile.read(file.instrument(), Path.of(file.location()), sources);
                            if (read.isEmpty()) {
                                progress.note("Warning: " + file.location() + " has no times to veto"
                                        + (file.instrument().isEmpty() ? "." : " in " + file.instrument() + "."));
                            }
                            return read.stream();
                        })
                        .toList());
        return withModelInUse(providers, compute, progress).with(copy -> copy.selection = selection);
    }

    /** With the population in its model, or with the built-in model that its background was made with. */
    private ScanRequest withModelInUse(Providers providers, Compute compute, Progress progress) {
        if (choices.population.isPresent()) {
            TemplateFamily family = ModelKinds.family(model)
                    .orElseThrow(() -> new InputException("A model from marks has no masses. Leave out `population`."));
            Input file = new Input(choices.population.get().toString(), Options.none(), progress);
            return new ScanRequest(family.withPopulation(new Sources(providers), file), choices);
        }
        return choices.backgrounds.stream()
                .findFirst()
                .filter(unused -> ModelKinds.family(model).isPresent())
                .flatMap(file -> ModelKinds.earlierFor(model, file, new ModelLoader(providers, compute), progress))
                .map(earlier -> new ScanRequest(earlier, choices)
                        .withClusterWindow(
                                choices.clusterWindow == model.clusterWindow()
                                        ? earlier.clusterWindow()
                                        : choices.clusterWindow))
                .orElse(this);
    }

    ScanSettings settings(RankingStatistic ranking) {
        List<SpanSettings.GivenPsd> psds = choices.spectra.entrySet().stream()
                .map(given -> new SpanSettings.GivenPsd(given.getKey(), given.getValue()))
                .toList();
        SpanSettings spans = new SpanSettings(
                choices.threshold,
                choices.clusterWindow,
                choices.gate,
                choices.exact,
                psds,
                choices.band,
                choices.raw,
                choices.byChannel);
        return new ScanSettings(
                choices.recordings,
                spans,
                choices.maxDelay,
                choices.slides,
                choices.backgrounds,
                choices.selection,
                choices.injections,
                ranking,
                choices.options);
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
        copy.byChannel = choices.byChannel;
        copy.maxDelay = choices.maxDelay;
        copy.slides = choices.slides;
        copy.backgrounds = choices.backgrounds;
        copy.injections = choices.injections;
        copy.segments = choices.segments;
        copy.vetoes.addAll(choices.vetoes);
        copy.selection = choices.selection;
        copy.population = choices.population;
        copy.options = choices.options;
        change.accept(copy);
        return new ScanRequest(model, copy);
    }
}

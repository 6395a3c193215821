package org.tpopt.scan.family;

import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Sources;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Table;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.data.SignalTraits;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.pipeline.SearchModel;

/**
 * A family of signals that is sought in each instrument alone. A kind of family says how to search it, what the waveform
 * and the parameters of each member are, which members are alike, what it stores, and how much memory its search needs.
 * The rest of the scan asks no more. Nothing in it depends on a recording's rate or PSD. Immutable.
 *
 * <p>Its file is of kind {@code scan}, with the entries of its own kind and these:
 *
 * <pre>
 * rate, low, high             hertz
 * examples                    float32 for each template: how many examples it stands for. Without it, one each.
 * noise.frequencies, .power   float64: the typical noise, if the fit was given one
 * </pre>
 */
public abstract class TemplateFamily implements SearchModel, SignalTraits {
    /** The entry {@code kind} of its file. */
    public static final String KIND = "scan";

    /** The entry of the provenance that says which signals the model was fitted to. */
    public static final String COVERS = "covers";

    /** The one that says how well it matches examples that were held out. */
    public static final String HELD_OUT = "heldOut";

    /** The minimal match of the observatories' banks, by which that is reported. */
    public static final double USUAL_MATCH = 0.97;

    /** The entry of the provenance that tells populations apart, if the prior is one. */
    public static final String POPULATION = "population";

    /** Cycles at the top of the band in the widest default clustering window: PyCBC's usual second, at 450 Hz. */
    private static final double WIDEST_CLUSTER_CYCLES = 450;

    /** PyCBC's searches keep triggers from about this SNR too. */
    private static final double DEFAULT_THRESHOLD_SNR = 5;

    /** The share of the longest template that the signal window is at most. Heartbeats, which abut, are then apart. */
    private static final double WINDOW_SHARE = 0.3;

    private static final int RANGES_SHOWN = 5;

    private final FamilyBasics basics;
    private final List<Template> templates;
    private final Table parameters;
    private final double longestSeconds;
    private final SourceModel sources;

    /** Takes the templates that it stores, and a row of physical parameters for each, which may have no columns. */
    protected TemplateFamily(FamilyBasics basics, List<Template> templates, Table parameters) {
        this.basics = basics;
        this.templates = templates;
        this.parameters = parameters;
        longestSeconds =
                templates.stream().mapToDouble(Template::duration).max().orElse(0);
        sources = SourceModel.of(parameters);
    }

    /** Its search. If {@code exact}, that is the slow reference, which takes no shortcut in looking. */
    public abstract PeakSearch search(Lanes lanes, boolean exact);

    /** About the bytes that its search holds for all spans together. */
    public abstract long sharedBytes();

    /** About the bytes that its search holds for one span, of so many whitened samples at this rate. */
    public abstract long searchBytes(long samples, double rate);

    /** A stored template as a member of the family. */
    public abstract TemplatePoint centre(int template);

    /** A member's dominant harmonic, which is all that most families have. */
    public abstract Waveform waveform(TemplatePoint point);

    /** Its other harmonics, in the order of {@link BinnedTemplate#harmonics}, each at any scale. */
    public List<Waveform> harmonics(TemplatePoint point) {
        return List.of();
    }

    /** A member's physical parameters, in the order of the table's columns. */
    public abstract double[] parameters(TemplatePoint point);

    /** How long a member lasts from the bottom of the band to its peak. */
    public abstract double secondsBeforePeak(TemplatePoint point);

    /** A stored template on the follow-up's bins, with its part of the prior. */
    public abstract BinnedTemplate binned(int template, CoarseBins bins);

    /** False if no member that belongs to one stored template is like any that belongs to another. */
    public abstract boolean mayMatch(int one, int other);

    /**
     * The neighbourhoods of the members that belong to a stored template, which may share work.
     */
    public abstract Neighbourhood.Finder neighbourhoods(Prior prior, int template);

    /** Some stored templates that are spread over the whole family. */
    protected abstract int[] representatives();

    /** Adds the entries of its kind to its file. */
    protected abstract void store(ModelData data);

    /**
     * The same family, with the sources in a user's file as its prior.
     *
     * @throws InputException if they do not suit it
     */
    public TemplateFamily withPopulation(Sources readers, Input file) {
        throw new InputException("A population needs a model with charts. Fit one to examples that were exported with"
                + " --layout spectra, or leave out `population`.");
    }

    /** What samples the posterior of an event's source; empty unless the family has a template for any source in its range. */
    public Optional<SourceModel.PosteriorSampler> posteriorSampler() {
        return Optional.empty();
    }

    /** With such a sampler, what gives the template of a row of parameters, if that is near a stored one. */
    public Function<double[], Optional<TemplatePoint>> templatesNear(int template) {
        return source -> Optional.empty();
    }

    public FamilyBasics basics() {
        return basics;
    }

    public List<Template> templates() {
        return templates;
    }

    /** A row for each stored template. */
    public Table parameters() {
        return parameters;
    }

    public SourceModel sources() {
        return sources;
    }

    @Override
    public double sampleRate() {
        return basics.sampleRate();
    }

    @Override
    public Band band() {
        return basics.band();
    }

    @Override
    public Optional<Spectrum> typicalNoise() {
        return basics.typicalNoise();
    }

    @Override
    public Map<String, String> provenance() {
        return Collections.unmodifiableMap(basics.provenance());
    }

    @Override
    public double longestSeconds() {
        return longestSeconds;
    }

    @Override
    public double threshold() {
        return DEFAULT_THRESHOLD_SNR;
    }

    @Override
    public double signalWindow() {
        return Math.min(WINDOW_SHARE * longestSeconds, WIDEST_CLUSTER_CYCLES / band().high());
    }

    @Override
    public double clusterWindow() {
        return signalWindow();
    }

    /** Seconds by which the peaks of two templates that fit one weak signal may differ: 0.1 for the default model. */
    public double timeError() {
        return signalWindow() / 10;
    }

    @Override
    public double[] meanShares(double spacing, float[] gains) {
        double[] shares = new double[gains.length];
        int[] spread = representatives();
        for (int template : spread) {
            float[] unit = waveform(template).unit(0, spacing, gains);
            for (int i = 0; i < unit.length; i++) {
                shares[i >> 1] += (double) unit[i] * unit[i] / spread.length;
            }
        }
        return shares;
    }

    public Waveform waveform(int template) {
        return templates.get(template).waveform();
    }

    /** A stored template's row of the table of parameters. */
    public double[] parameters(int template) {
        return IntStream.range(0, parameters.names().size())
                .mapToDouble(column -> parameters.get(template, column))
                .toArray();
    }

    /** A member's parameters by name. Of columns that share a name, the first counts. */
    public Map<String, Double> namedParameters(TemplatePoint point) {
        Map<String, Double> named = new LinkedHashMap<>();
        double[] values = parameters(point);
        for (int column = 0; column < values.length; column++) {
            named.putIfAbsent(parameters.names().get(column), values[column]);
        }
        return named;
    }

    /** Which signals it finds, as the end of a sentence. */
    public String covers() {
        return Objects.requireNonNullElseGet(provenance().get(COVERS), () -> ranges(parameters));
    }

    /** The range of each of the first few parameters of some examples. */
    public static String ranges(Table parameters) {
        return parameters.names().isEmpty()
                ? "signals like its examples"
                : IntStream.range(0, Math.min(RANGES_SHOWN, parameters.names().size()))
                        .mapToObj(column -> {
                            DoubleSummaryStatistics range = IntStream.range(0, parameters.rows())
                                    .mapToDouble(row -> parameters.get(row, column))
                                    .summaryStatistics();
                            return String.format(
                                    Locale.ROOT,
                                    "%s %.3g to %.3g",
                                    parameters.names().get(column),
                                    range.getMin(),
                                    range.getMax());
                        })
                        .collect(Collectors.joining(", "));
    }

    @Override
    public ModelData encode(Map<String, String> provenance) {
        ModelData data = entries(provenance);
        typicalNoise()
                .ifPresent(noise ->
                        data.put("noise.frequencies", noise.frequencies()).put("noise.power", noise.power()));
        return data;
    }

    /** Tells families apart by their templates, whatever is said of how they were made. */
    public String fingerprint() {
        return ModelFile.fingerprint(entries(Map.of()));
    }

    private ModelData entries(Map<String, String> provenance) {
        ModelData data = ModelData.ofKind(KIND)
                .putProvenance(provenance)
                .putNumber("rate", sampleRate())
                .putNumber("low", band().low())
                .putNumber("high", band().high())
                .put("examples", Entries.join(templates, template -> new float[] {template.examples()}));
        store(data);
        return data;
    }

    /** What {@link #describe()} gives, for so many anchors and charts. */
    protected Map<String, Object> describe(int anchors, int charts) {
        Map<String, Object> facts = basicFacts(KIND, templates.size(), anchors);
        facts.put("columns", parameters.names());
        facts.put("provenance", provenance());
        facts.put("charts", charts);
        return facts;
    }

    @Override
    public String toString() {
        return "a scan model of " + templates.size() + " templates";
    }
}

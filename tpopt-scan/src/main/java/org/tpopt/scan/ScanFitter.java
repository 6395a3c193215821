package org.tpopt.scan;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;
import org.tpopt.core.io.Provenance;
import org.tpopt.scan.data.OpenInputs;
import org.tpopt.scan.family.FamilyBasics;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.family.charts.ChartBuilder;
import org.tpopt.scan.family.charts.ChartServices;
import org.tpopt.scan.family.charts.SpectralExamples;
import org.tpopt.scan.family.charts.TooSparseException;
import org.tpopt.scan.family.examples.TemplateSelection;
import org.tpopt.scan.family.examples.UnwrappedExamples;
import org.tpopt.scan.family.formula.FormulaFitter;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.marks.MarkFitter;
import org.tpopt.scan.spi.SignalFamily;

/** Turns examples of a signal family into a {@link ScanModel}. The result is the same at any thread count. */
public final class ScanFitter {
    private static final List<String> USUAL = List.of("pca", "rbf", "least-squares");

    /**
     * The product of duration and bandwidth from which a signal counts as a chirp. A few examples cover shorter ones.
     */
    private static final double CHIRP_TIME_BANDWIDTH = 1;

    /** The share of held-out examples that charts should cover. */
    private static final double COVERED_SHARE = 0.99;

    private final Embedding embedding;
    private final Kernel kernel;
    private final JacobianEstimator jacobian;
    private final Compute compute;
    private final Progress progress;

    /** Uses principal components, the radial basis function and least squares. */
    public ScanFitter(Providers providers, Compute compute, Progress progress) {
        this(
                providers.get(Embedding.class, USUAL.get(0)),
                providers.get(Kernel.class, USUAL.get(1)),
                providers.get(JacobianEstimator.class, USUAL.get(2)),
                compute,
                progress);
    }

    /** Takes the providers that make charts. */
    public ScanFitter(
            Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Compute compute, Progress progress) {
        this.embedding = embedding;
        this.kernel = kernel;
        this.jacobian = jacobian;
        this.compute = compute;
        this.progress = progress;
    }

    /**
     * Fits to samples of any scale, baseline and peak position. Chirps get charts, as does any family if the providers
     * are not the usual ones, provided that charts cover the examples. Otherwise the templates are the examples
     * themselves.
     *
     * @throws InputException if they have no sample rate, are constant or not finite, or leave the band empty
     */
    public ScanModel fit(Examples examples, ScanFitSettings settings) throws IOException {
        UnwrappedExamples spectra = settings.selection().unwrap(examples, compute);
        if (hasOtherProviders() || spectra.timeBandwidth() >= CHIRP_TIME_BANDWIDTH) {
            String obstacle;
            if (examples.signals().rows() < ChartBuilder.LEAST_EXAMPLES) {
                obstacle = "They are too few for charts.";
            } else if (spectra.smoothness() < settings.selection().keepMatch()) {
                obstacle = "Their amplitude or phase is not smooth enough in frequency for charts."
                        + (SourceModel.of(examples.parameters()).hasDistances()
                                ? " Binaries with higher modes or precession get charts if they are exported with --layout spectra."
                                : "");
            } else {
                ScanFitSettings banded = settings.withLowFrequency(
                                spectra.band().low())
                        .withHighFrequency(spectra.band().high());
                try {
                    ChartBuilder.TestedModel charts =
                            charts(examples.origin(), spectra.reader(), spectra.frequencies(), banded);
                    if (charts.covered() >= COVERED_SHARE && charts.lost() == 0) {
                        progress.note(charts.report());
                        return charts.model();
                    }
                    obstacle = "With charts, " + charts.report();
                } catch (TooSparseException e) {
                    obstacle = "They are too far apart for charts.";
                }
            }
            progress.note("The examples themselves are the templates, so no embedding, kernel or Jacobian is used. "
                    + obstacle);
        }
        ScanModel model = settings.selection().fit(examples, OptionalInt.empty(), compute, progress);
        progress.note(Objects.requireNonNull(model.provenance().get(TemplateFamily.HELD_OUT)));
        return model;
    }

    /**
     * Fits charts to {@linkplain SignalReader#frequencies() spectra}, and notes how well they cover some that it held
     * out. The caller closes the reader, which {@code origin} names in messages.
     *
     * @throws InputException if they are samples, too few, too far apart or not finite, or leave the band empty
     */
    public ScanModel fitSpectra(String origin, SignalReader spectra, ScanFitSettings settings) throws IOException {
        double[] frequencies = spectra.frequencies()
                .orElseThrow(() -> new InputException(
                        origin + " holds samples, not spectra. Read it as examples, and fit those."));
        ChartBuilder.TestedModel charts;
        try {
            charts = charts(origin, spectra, frequencies, settings);
        } catch (TooSparseException e) {
            throw new InputException(
                    origin + " holds examples that are too far apart for charts. Give many more, or export"
                            + " them as samples, which then are the templates themselves.",
                    e);
        }
        progress.note(charts.report()
                + (charts.covered() < COVERED_SHARE ? " Signals will be missed: give more examples." : ""));
        return charts.model();
    }

    /**
     * Prepares a plug-in's family, at the settings' options, and notes how well its templates cover it. The model needs the
     * same provider wherever it is opened.
     *
     * @throws InputException if the formula breaks its contract, or leaves the band empty
     */
    public ScanModel fitFamily(SignalFamily family, ScanFitSettings settings) {
        if (hasOtherProviders()) {
            throw new InputException(
                    "A fit to a formula makes no charts. Leave out `embedding`, `kernel` and `jacobian`.");
        }
        return FormulaFitter.fit(family, settings.options(), settings.selection(), compute, progress);
    }

    /**
     * Learns charts from the marked signals in the channels of a recording, with their noise, and notes how well the model
     * finds each mark from the others. Of the settings it takes the band, the anchors' match, and the options of the sources and the charts' providers.
     *
     * @throws InputException if a recording cannot be read, or no mark has a whole window of data
     */
    public ScanModel fitMarks(MarkRequest request, Sources sources, ScanFitSettings settings) {
        TemplateSelection chosen = settings.selection();
        if (chosen.noise().isPresent()
                || chosen.keepMatch() != ScanFitSettings.defaults().selection().keepMatch()) {
            throw new InputException(
                    "A fit to marks learns the noise, and which marks to keep. Leave out `psd`, `asd` and `keep-match`.");
        }

        try (OpenInputs inputs = OpenInputs.ofChannels(sources, settings.options(), progress)) {
            return request.fit(
                    new MarkFitter(
                            chosen.low(),
                            chosen.high(),
                            chosen.anchorMatch(),
                            request.anyAmplitude(),
                            request.deformations(),
                            services(settings),
                            progress),
                    inputs);
        }
    }

    private boolean hasOtherProviders() {
        return !List.of(embedding.name(), kernel.name(), jacobian.name()).equals(USUAL);
    }

    private ChartServices services(ScanFitSettings settings) {
        return new ChartServices(embedding, kernel, jacobian, settings.options(), compute);
    }

    private ChartBuilder.TestedModel charts(
            String origin, SignalReader spectra, double[] frequencies, ScanFitSettings settings) throws IOException {
        TemplateSelection chosen = settings.selection();
        SpectralExamples examples =
                SpectralExamples.read(origin, spectra, frequencies, chosen.low(), chosen.high(), chosen.noise());
        Map<String, String> facts = Provenance.of(
                new Examples(origin, examples.phases(), examples.parameters(), OptionalDouble.empty()), compute);
        facts.putAll(chosen.facts());
        ChartServices services = services(settings);
        facts.putAll(services.facts());
        double rate = Math.max(spectra.sampleRate().orElse(0), 2 * frequencies[frequencies.length - 1]);
        return new ChartBuilder(examples, services, chosen.keepMatch(), chosen.anchorMatch())
                .build(new FamilyBasics(rate, examples.band(), chosen.smoothNoise(examples.band()), facts), progress);
    }
}

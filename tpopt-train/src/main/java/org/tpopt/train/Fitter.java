package org.tpopt.train;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.function.Supplier;
import org.tpopt.api.Compute;
import org.tpopt.api.Detector;
import org.tpopt.api.Embedding;
import org.tpopt.api.Examples;
import org.tpopt.api.InputException;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.Model;
import org.tpopt.core.chart.Atlas;
import org.tpopt.core.detect.ScaledDetector;
import org.tpopt.core.io.Calibration;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.io.Provenance;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.core.unrolled.UnrolledDetector;
import org.tpopt.train.chart.ChartFit;
import org.tpopt.train.common.FitJob;
import org.tpopt.train.common.Services;
import org.tpopt.train.paper.PaperFit;

/** Turns examples of a signal family into a detector. The same seed gives the same result at any thread count. */
public final class Fitter {
    private static final int LEAST_EXAMPLES = 16;

    /** A detector for unit-norm signals at the fitted noise, and its model file's entries, made on demand. */
    private record Trained(Detector detector, Supplier<ModelData> tables) {}

    private final Providers providers;
    private final Function<Options, Services> choice;
    private final Compute compute;
    private final Progress progress;

    /** Takes the embedding, kernel and Jacobian estimator that each fit's options name from {@code providers}. */
    public Fitter(Providers providers, Compute compute, Progress progress) {
        this(providers, options -> Services.choose(providers, options, compute), compute, progress);
    }

    /** Fits with these parts, whatever the options {@code embedding}, {@code kernel} and {@code jacobian} name. */
    public Fitter(Embedding embedding, Kernel kernel, JacobianEstimator jacobian, Compute compute, Progress progress) {
        this(
                Providers.of(List.of(embedding, kernel, jacobian)),
                options -> new Services(embedding, kernel, jacobian, options, compute),
                compute,
                progress);
    }

    private Fitter(Providers providers, Function<Options, Services> choice, Compute compute, Progress progress) {
        this.providers = providers;
        this.choice = choice;
        this.compute = compute;
        this.progress = progress;
    }

    /** The options that a preset reads, besides those of its providers. */
    public static List<Option<?>> options(FitSettings.Preset preset) {
        List<Option<?>> all = new ArrayList<>(Services.OPTIONS);
        all.add(NullScores.SAMPLES);
        all.addAll(preset == FitSettings.Preset.PAPER ? PaperFit.OPTIONS : ChartFit.OPTIONS);
        return List.copyOf(all);
    }

    /**
     * Fits a detector and calibrates its thresholds on white noise.
     *
     * @throws InputException if the examples are too few, not finite or all zero, or a provider is unknown
     */
    public Model fit(Examples examples, FitSettings settings) {
        FitJob job = prepare(examples, settings);
        int samples = settings.options().get(NullScores.SAMPLES);
        Trained trained = train(job);
        return model(job, trained, NullScores.ofNoise(scaled(trained, settings), samples, job), "white noise");
    }

    /**
     * Like {@link #fit(Examples, FitSettings)}, but calibrates on {@code negatives}: observations that hold no signal,
     * at the scale of unit-norm signals. They do not affect the detector.
     */
    public Model fit(Examples examples, Examples negatives, FitSettings settings) {
        FitJob job = prepare(examples, settings);
        NullScores.check(negatives, examples.signals().columns());
        Trained trained = train(job);
        return model(job, trained, NullScores.of(scaled(trained, settings), negatives, compute), "negatives");
    }

    /** Fits a detector alone, with no thresholds. It expects unit-norm signals in noise of the fitted level. */
    public Detector detector(Examples examples, FitSettings settings) {
        return train(prepare(examples, settings)).detector();
    }

    private FitJob prepare(Examples examples, FitSettings settings) {
        Services services = choice.apply(settings.options());
        if (examples.signals().rows() < LEAST_EXAMPLES) {
            throw new InputException(
                    examples.origin() + " holds " + examples.signals().rows()
                            + " examples, but a fit needs at least " + LEAST_EXAMPLES
                            + ". Give more, one a row; a few thousand is usual.");
        }
        if (examples.signals().columns() < 2) {
            throw new InputException(examples.origin() + ": each example has fewer than 2 samples. Give one example a"
                    + " row, with its samples in the columns.");
        }
        return new FitJob(examples.normalised(), settings, services, progress);
    }

    private static Trained train(FitJob job) {
        if (job.settings().preset() == FitSettings.Preset.PAPER) {
            UnrolledDetector detector = PaperFit.fit(job);
            return new Trained(detector, detector::store);
        }
        Atlas atlas = ChartFit.fit(job);
        return new Trained(atlas.detector(Arithmetic.of(job.compute())), atlas::store);
    }

    private Detector scaled(Trained trained, FitSettings settings) {
        return ScaledDetector.byNoise(trained.detector(), settings.noise(), Arithmetic.of(compute))
                .apply(settings.noise());
    }

    private Model model(FitJob job, Trained trained, float[] nullScores, String calibratedOn) {
        FitSettings settings = job.settings();
        OptionalInt budget = settings.budget();
        Map<String, String> facts = Provenance.of(job.examples(), compute);
        facts.put("preset", settings.preset().name().toLowerCase(Locale.ROOT));
        facts.put("budget", budget.isPresent() ? Integer.toString(budget.getAsInt()) : "none");
        facts.put("seed", Long.toString(settings.seed()));
        facts.put("embedding", job.services().embedding().name());
        facts.put("kernel", job.services().kernel().name());
        facts.put("jacobian", job.services().jacobian().name());
        facts.put("options", settings.options().toString());
        facts.put("calibration", nullScores.length + " observations of " + calibratedOn);

        ModelData data =
                trained.tables().get().putNumber("noise", settings.noise()).putProvenance(facts);
        job.examples().sampleRate().ifPresent(rate -> data.putNumber("sampleRate", rate));
        Calibration.of(nullScores).store(data);
        // Passing through the file's bytes makes a fresh model behave exactly as it will once saved and loaded.
        return Model.load(ModelFile.encode(data), providers, compute);
    }
}

package org.tpopt.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.tpopt.analytic.Family;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.plugin.Release;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.Fingerprints;
import org.tpopt.experiments.detection.DetectionStudy;
import org.tpopt.experiments.file.Cache;
import org.tpopt.experiments.file.Section;
import org.tpopt.experiments.file.Study;
import org.tpopt.experiments.file.Variables;
import org.tpopt.experiments.scaling.ScalingStudy;
import org.tpopt.report.CsvWriter;
import org.tpopt.report.Report;
import org.tpopt.train.Fitter;

/** Runs the TOML files that {@code docs/experiments.md} describes. */
public final class ExperimentRunner {
    private static final String DETECTION = "detection";
    private static final String SCALING = "dimension-scaling";
    private static final List<String> KEYS = List.of("title", "about", "study", "variables");

    private final Providers providers;
    private final Compute compute;
    private final Progress progress;

    public ExperimentRunner(Providers providers, Compute compute, Progress progress) {
        this.providers = providers;
        this.compute = compute;
        this.progress = progress;
    }

    /**
     * Checks the whole file and reads its data, and only then writes to {@code folder}: {@code resolved.toml}, the
     * finished pieces under {@code cache/}, {@code results.csv}, {@code figures/} and {@code report.html}.
     *
     * @throws InputException if the file or its data has a mistake; the message gives the line
     */
    public void run(Path file, ExperimentSettings settings, Path folder) throws IOException {
        Section root = Section.read(file, settings.quick());
        // A misspelt 'study' is reported as such, and not as a key that the default study lacks.
        root.allow(keys(root.has("study") ? ScalingStudy.KEYS : List.of(), DetectionStudy.KEYS));
        Report report = new Report(root.text("title", String.valueOf(file.getFileName())));
        String about = root.text("about", "");
        boolean detection =
                root.choice("study", DETECTION, List.of(DETECTION, SCALING)).equals(DETECTION);
        root.allow(keys(detection ? DetectionStudy.KEYS : ScalingStudy.KEYS, List.of()));
        Variables variables = new Variables(root, settings.variables());
        Study study = detection
                ? new DetectionStudy(root, variables, settings.options(), providers, compute, progress)
                : new ScalingStudy(root, compute, progress);

        Path resolved = folder.resolve("resolved.toml");
        if (Files.exists(resolved) && Files.isSameFile(file, resolved)) {
            throw new InputException("Writing to " + folder + " would replace " + file + ". Choose another folder.");
        }
        try {
            Files.createDirectories(folder);
        } catch (IOException e) {
            throw new InputException("Cannot make the folder " + folder + " (" + e + "). Choose another.", e);
        }
        String platform = "TpopT " + Release.VERSION + ", " + (compute.simd() ? "SIMD" : "scalar") + " arithmetic";
        String code = Fingerprints.ofCode(providers, ExperimentRunner.class, Fitter.class, Family.class, Report.class);
        Cache cache = new Cache(folder.resolve("cache"), platform + code);
        if (settings.quick()) {
            report.paragraph(
                    "Quick mode: the sizes are cut down, so these figures show only that the experiment runs.");
        }
        if (!about.isEmpty()) {
            report.paragraph(about);
        }
        CsvWriter results = new CsvWriter();
        study.run(cache, report, results);
        report.heading("Configuration");
        report.paragraph(platform + ".");
        report.listing(root.resolvedToml());
        AtomicFile.write(resolved, root.resolvedToml());
        AtomicFile.write(folder.resolve("results.csv"), results.toString());
        report.write(folder);
        if (cache.reused() > 0) {
            progress.note("Reused " + cache.reused() + " finished pieces from " + folder.resolve("cache") + ".");
        }
    }

    private static List<String> keys(List<String> some, List<String> others) {
        return Stream.of(KEYS, some, others).flatMap(List::stream).toList();
    }
}

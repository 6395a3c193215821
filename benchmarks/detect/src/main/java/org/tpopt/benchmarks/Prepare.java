package org.tpopt.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.tpopt.api.Detector;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.NpyWriter;
import org.tpopt.experiments.Evaluation;
import org.tpopt.experiments.Trials;
import org.tpopt.experiments.rivals.Bank;
import org.tpopt.experiments.rivals.Rivals;

/**
 * Places the rival banks, writes their templates for the peers, and measures every contestant's accuracy on the same
 * trials. Arguments: TRAIN TEST FOLDER TEMPLATES COMPONENTS; the folder already holds the fitted model.
 */
public final class Prepare {
    private static final double NOISE = 0.1;
    private static final int TRIALS = 15_000;
    /** Banks this large differ little from run to run of k-means. */
    private static final int PLACEMENTS = 3;

    private Prepare() {}

    public static void main(String[] args) throws IOException {
        Path folder = Path.of(args[2]);
        try (Engine engine = Engine.create()) {
            Sources sources = new Sources(Providers.load());
            Examples train = sources.read(Input.of(args[0]));
            Rivals rivals = Rivals.of(train, engine);
            Bank placed = rivals.placed(Integer.parseInt(args[3]), PLACEMENTS, NOISE);
            int components = Integer.parseInt(args[4]);
            Bank compressed = placed.compressed(components, engine);
            NpyWriter.write(folder.resolve("placed.npy"), placed.templates());
            NpyWriter.write(folder.resolve("svd-templates.npy"), compressed.templates());
            NpyWriter.write(folder.resolve("svd-basis.npy"), compressed.basis().orElseThrow());

            Trials trials = Trials.of(sources.read(Input.of(args[1])), NOISE)
                    .withCount(TRIALS)
                    .inMemory(engine);
            StringBuilder table = new StringBuilder("detector,auc,match,multiplications\n");
            Map<String, Detector> detectors = new LinkedHashMap<>();
            Contestants.NAMES.forEach(name -> detectors.put(name, Contestants.load(name, folder, engine)));
            Bank summed = rivals.summed(placed, NOISE);
            detectors.put("placed-summed", summed);
            detectors.put("svd-summed", summed.compressed(components, engine));
            detectors.put("sketched-summed", Contestants.sketched(summed, folder, engine));
            detectors.forEach((name, detector) -> {
                Evaluation result = Evaluation.of(detector, trials, engine, Progress.silent());
                table.append(String.format(
                        Locale.ROOT,
                        "%s,%.6f,%.4f,%d\n",
                        name,
                        result.roc().auc(),
                        result.match(),
                        detector.cost().multiplications()));
            });
            AtomicFile.write(folder.resolve("accuracy.csv"), table.toString());
        }
    }
}

package org.tpopt.benchmarks;

import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.Compute;
import org.tpopt.api.Detector;
import org.tpopt.api.Input;
import org.tpopt.api.Matrix;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Model;
import org.tpopt.core.chart.Sketch;
import org.tpopt.core.io.ModelFile;
import org.tpopt.experiments.rivals.Bank;

/** The detectors on our own kernels, rebuilt from the files of a benchmark's folder. */
final class Contestants {
    static final List<String> NAMES = List.of("tpopt", "placed", "svd", "sketched");

    private Contestants() {}

    static Detector load(String name, Path folder, Compute compute) {
        Path model = folder.resolve("model.tpopt");
        return switch (name) {
            case "tpopt" -> Model.load(model, Providers.load(), compute).detector();
            case "placed" -> Bank.of(matrix(folder, "placed.npy"), compute);
            case "svd" -> Bank.of(matrix(folder, "svd-templates.npy"), matrix(folder, "svd-basis.npy"), compute);
            case "sketched" ->
                new SketchedBank(Sketch.load(ModelFile.read(model)), matrix(folder, "placed.npy"), compute);
            default -> throw new IllegalArgumentException(name + " is not one of " + NAMES);
        };
    }

    static Matrix matrix(Path folder, String file) {
        return new Sources(Providers.load())
                .read(Input.of(folder.resolve(file)))
                .signals();
    }
}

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
import org.tpopt.core.detect.Sketch;
import org.tpopt.core.detect.SketchedDetector;
import org.tpopt.core.io.ModelFile;
import org.tpopt.core.math.Arithmetic;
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
            case "sketched" -> sketched(Bank.of(matrix(folder, "placed.npy"), compute), folder, compute);
            default -> throw new IllegalArgumentException(name + " is not one of " + NAMES);
        };
    }

    /** A bank behind TpopT's own sketch: what the cheap projection gains without any optimisation. */
    static Detector sketched(Bank bank, Path folder, Compute compute) {
        Sketch sketch = Sketch.load(ModelFile.read(folder.resolve("model.tpopt")));
        Arithmetic arithmetic = Arithmetic.of(compute);
        return new SketchedDetector(
                sketch, bank.withTemplates(sketch.project(bank.templates(), arithmetic), compute), arithmetic);
    }

    static Matrix matrix(Path folder, String file) {
        return new Sources(Providers.load())
                .read(Input.of(folder.resolve(file)))
                .signals();
    }
}

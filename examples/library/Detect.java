package org.example;

import java.nio.file.Path;
import org.tpopt.api.Input;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.Sources;
import org.tpopt.core.DetectionSink;
import org.tpopt.core.DetectionStream;
import org.tpopt.core.Engine;
import org.tpopt.core.Model;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;

/** Fits a model and detects with it. Arguments: EXAMPLES OBSERVATIONS MODEL. */
public final class Detect {
    public static void main(String[] args) throws Exception {
        try (Engine engine = Engine.create()) {
            Providers providers = Providers.load();
            Sources sources = new Sources(providers);
            FitSettings settings = FitSettings.defaults().withNoise(0.1);
            Fitter fitter = new Fitter(providers, engine, Progress.silent());
            Model model = fitter.fit(sources.read(Input.of(args[0])), settings);
            model.save(Path.of(args[2]));

            // Observations that are in memory need only model.detect(matrix). These may exceed the heap.
            double threshold = model.threshold(0.01);
            try (SignalReader reader = sources.openSignals(Input.of(args[1]))) {
                DetectionSink print = (first, rows, found) -> {
                    for (int row = 0; row < rows; row++) {
                        System.out.println(found.scores()[row] > threshold);
                    }
                };
                new DetectionStream(model, args[1], reader).detect(model.noise(), print, Progress.silent());
            }
        }
    }
}

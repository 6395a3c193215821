package org.example;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.experiments.ExperimentRunner;
import org.tpopt.experiments.ExperimentSettings;

/** Runs an experiment file in quick mode. Arguments: FILE.toml OUTPUT_FOLDER [NAME=VALUE...]. */
public final class Experiment {
    public static void main(String[] args) throws Exception {
        Map<String, String> variables = new HashMap<>();
        for (int i = 2; i < args.length; i++) {
            String[] pair = args[i].split("=", 2);
            variables.put(pair[0], pair[1]);
        }
        ExperimentSettings settings = ExperimentSettings.defaults().withQuick(true).withVariables(variables);
        Path folder = Path.of(args[1]);
        try (Engine engine = Engine.create()) {
            new ExperimentRunner(Providers.load(), engine, Progress.silent()).run(Path.of(args[0]), settings, folder);
        }
        System.out.println(folder.resolve("report.html"));
    }
}

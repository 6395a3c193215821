package org.tpopt.cli.experiment;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.tpopt.cli.Context;
import org.tpopt.cli.Job;
import org.tpopt.experiments.run.Experiment;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "experiment", description = "Runs an experiment file and writes its report. Run it again to resume.")
public final class ExperimentCommand extends Job {
    @Parameters(paramLabel = "FILE.toml", description = "The experiment; see examples/ and docs/experiments.md.")
    private Path file;

    @Option(
            names = {"-o", "--output"},
            paramLabel = "DIR",
            required = true,
            description = "The folder for report.html, results.csv, resolved.toml and the figures.")
    private Path output;

    @Option(names = "--quick", description = "Use the smaller sizes of the file's quick tables.")
    private boolean quick;

    @Option(
            names = "--define",
            paramLabel = "NAME=VALUE",
            description = "A variable of the file, such as a data folder.")
    private Map<String, String> variables = new LinkedHashMap<>();

    @Override
    protected int run(Context context) throws IOException {
        // The figures are drawn with AWT, which would otherwise try to reach a display.
        System.setProperty("java.awt.headless", "true");
        new Experiment(context.providers(), context.engine(), context.progress())
                .run(file, new Experiment.Overrides(quick, variables, context.options()), output);
        context.progress().note("Wrote " + output.resolve("report.html") + " and results.csv.");
        return 0;
    }
}

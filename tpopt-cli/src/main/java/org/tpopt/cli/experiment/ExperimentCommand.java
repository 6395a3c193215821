package org.tpopt.cli.experiment;

import com.google.inject.AbstractModule;
import com.google.inject.Module;
import com.google.inject.Provides;
import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.cli.CommonFlags;
import org.tpopt.cli.Job;
import org.tpopt.experiments.ExperimentRunner;
import org.tpopt.experiments.ExperimentSettings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

public record ExperimentCommand(ExperimentFlags flags, ExperimentRunner runner, Options options, Progress progress)
        implements Job {
    @Command(
            name = "experiment",
            description = "Runs an experiment file and writes its report. Run it again to resume.")
    public static final class ExperimentFlags extends CommonFlags {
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

        ExperimentFlags() {
            super(ExperimentCommand.class);
        }

        @Override
        protected List<Module> modules() {
            return List.of(new ExperimentWiring());
        }
    }

    @Inject
    public ExperimentCommand {}

    @Override
    public int run() throws IOException {
        ExperimentSettings settings = ExperimentSettings.defaults()
                .withQuick(flags.quick)
                .withVariables(flags.variables)
                .withOptions(options);
        runner.run(flags.file, settings, flags.output);
        progress.note("Wrote " + flags.output.resolve("report.html") + " and results.csv.");
        return 0;
    }

    private static final class ExperimentWiring extends AbstractModule {
        /** It takes the whole registry, since each entry of a file names providers of its own. */
        @Provides
        static ExperimentRunner runner(Providers providers, Compute compute, Progress progress) {
            return new ExperimentRunner(providers, compute, progress);
        }
    }
}

package org.tpopt.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.cli.scan.SimulateRecordingCommand;
import org.tpopt.core.io.FileFormat;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

record SimulateCommand(SimulateFlags flags, Inputs inputs, Compute compute, Outputs outputs, Progress progress)
        implements Job {
    @Command(
            name = "simulate",
            description = "Makes noisy observations of a family, for 'detect'; or a recording, for 'scan'.",
            subcommands = SimulateRecordingCommand.SimulateRecordingFlags.class)
    static final class SimulateFlags extends CommonFlags {
        @Parameters(paramLabel = "EXAMPLES", arity = "0..1", description = "Noiseless signals. Default: builtin:bbh.")
        private String examples = DemoCommand.FAMILY;

        @Option(
                names = {"-o", "--output"},
                paramLabel = "OUT.npy",
                description = "The observations to write.")
        private @Nullable Path output;

        @Option(names = "--truth", paramLabel = "OUT.csv", description = "Also write what each observation holds.")
        private @Nullable Path truth;

        @Option(names = "--count", paramLabel = "N", description = "Observations. Default: 1000.")
        private int count = 1000;

        @Option(
                names = "--noise",
                paramLabel = "SIGMA",
                description = "The noise's standard deviation per sample, for a unit-norm signal. Default: 0.1.")
        private double noise = 0.1;

        @Option(
                names = "--signal-fraction",
                paramLabel = "F",
                description = "The share of the observations that hold a signal. Default: 0.5.")
        private double signalFraction = 0.5;

        @Option(names = "--seed", paramLabel = "S", description = "Default: 1.")
        private long seed = 1;

        @Mixin
        private InputFlags reading;

        SimulateFlags() {
            super(SimulateCommand.class);
        }
    }

    @Inject
    SimulateCommand {}

    @Override
    public int run() throws IOException {
        if (flags.output == null) {
            throw new InputException("simulate needs an output. Add -o OUT.npy.");
        }
        Simulation simulation = new Simulation(flags.count, flags.noise, flags.signalFraction, flags.seed);
        outputs.check(List.of(flags.examples), flags.output, flags.truth);
        Outputs.checkFormat(flags.output, FileFormat.NPY);
        Outputs.checkFormat(flags.truth, FileFormat.TEXT);
        simulation.write(
                inputs.read(flags.examples, flags.reading).normalised(), flags.output, flags.truth, compute, progress);
        return 0;
    }
}

package org.tpopt.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.cli.scan.SimulateRecordingCommand;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "simulate",
        description = "Makes noisy observations of a family, for 'detect'; or a recording, for 'scan'.",
        subcommands = SimulateRecordingCommand.class)
final class SimulateCommand extends Job {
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
    private InputOptions inputs;

    @Override
    protected int run(Context context) throws IOException {
        if (output == null) {
            throw new InputException("simulate needs an output. Add -o OUT.npy.");
        }
        Simulation simulation = new Simulation(count, noise, signalFraction, seed);
        Outputs.check(List.of(examples), output, truth);
        simulation.write(inputs.read(examples, context).normalised(), output, truth, context);
        return 0;
    }
}

package org.tpopt.cli;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Examples;
import org.tpopt.api.Input;
import picocli.CommandLine.Option;

/** The options that say how to read an input. */
public final class InputOptions {
    @Option(names = "--source", paramLabel = "NAME", order = 800, description = "The format, if it is not recognised.")
    private @Nullable String source;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            order = 801,
            description = "Samples a second, for files with no clock.")
    private @Nullable String rate;

    public Input input(String location, Context context) {
        Input input = new Input(location, context.options(), context.progress());
        if (source != null) {
            input = input.with(Input.SOURCE.name(), source);
        }
        return rate == null ? input : input.with(Input.RATE.name(), Input.RATE.parse(rate));
    }

    /** Reads all of an input's signals. */
    public Examples read(String location, Context context) {
        return context.sources().read(input(location, context));
    }
}

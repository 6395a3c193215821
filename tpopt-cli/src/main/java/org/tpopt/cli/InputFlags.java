package org.tpopt.cli;

import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import picocli.CommandLine.Option;

/** The flags that say how to read an input. */
public final class InputFlags {
    @Option(names = "--source", paramLabel = "NAME", order = 800, description = "The format, if it is not recognised.")
    private @Nullable String source;

    @Option(
            names = "--rate",
            paramLabel = "HZ",
            order = 801,
            description = "Samples a second, for files with no clock.")
    private @Nullable String rate;

    /** The given options, with those that these flags stand for. */
    public Options addTo(Options given) {
        Options options = source == null ? given : given.with(Input.SOURCE.name(), source);
        return rate == null ? options : options.with(Input.RATE.name(), Input.RATE.parse(rate));
    }
}

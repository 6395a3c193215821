package org.tpopt.api;

import java.nio.file.Path;

/**
 * What the user asked to read.
 *
 * @param location a file or folder, or a name such as {@code builtin:bbh} that some source knows
 * @param options the user's options; {@link #SOURCE} names the provider, where it is not to be recognised
 * @param progress where a source says what it decided, such as how it aligned the signals
 */
public record Input(String location, Options options, Progress progress) {
    /** The provider that reads the input. */
    public static final Option<String> SOURCE =
            Option.text("source", "the signal source that reads the input; by default it is recognised");

    /** The clock of an input that has none of its own. */
    public static final Option<Double> RATE =
            Option.real("rate", "samples a second, for files with no clock", 1e-9, 1e12);

    public static Input of(String location) {
        return new Input(location, Options.none(), Progress.silent());
    }

    public static Input of(Path file) {
        return of(file.toString());
    }

    /** The same input with one more option. */
    public Input with(String key, Object value) {
        return new Input(location, options.with(key, value), progress);
    }

    /** The location as a path. */
    public Path path() {
        return Path.of(location);
    }
}

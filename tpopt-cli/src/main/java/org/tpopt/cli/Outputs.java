package org.tpopt.cli;

import jakarta.inject.Inject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Sources;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;

/** Checks a command's outputs before it does any work. */
public record Outputs(Sources sources, Options options) {

    @Inject
    public Outputs {}

    /** Refuses an output that cannot be written, is an input or a file that one stands for, or is named twice. Null outputs are skipped. */
    public void check(List<String> inputs, @Nullable Path... outputs) throws IOException {
        List<Path> taken = new ArrayList<>();
        for (String input : inputs) {
            try {
                taken.add(Path.of(input));
            } catch (InvalidPathException e) {
                // A name such as builtin:bbh is no path on Windows, and no output can replace it.
            }
        }
        // Only a file that is there can be lost, and most commands need not look into their inputs.
        if (Stream.of(outputs).anyMatch(output -> output != null && Files.isRegularFile(output))) {
            inputs.forEach(input -> taken.addAll(filesOf(input)));
        }
        for (Path output : outputs) {
            if (output == null
                    || (Files.exists(output) && !Files.isRegularFile(output) && !Files.isDirectory(output))) {
                continue;
            }
            for (Path other : taken) {
                if (same(output, other)) {
                    throw new InputException(
                            "Writing " + output + " would replace another file of this command. Choose another name.");
                }
            }
            AtomicFile.create(output).close();
            taken.add(output);
        }
    }

    /** Refuses an output whose name asks for a format other than these. A null output is skipped. */
    public static void checkFormat(@Nullable Path output, FileFormat... possible) {
        if (output != null) {
            FileFormat.of(output, possible);
        }
    }

    private List<Path> filesOf(String input) {
        try {
            return sources.files(new Input(input, options.without(List.of(Input.SOURCE.name())), Progress.silent()));
        } catch (InputException e) {
            // It is a model, or will be refused when it is read.
            return List.of();
        }
    }

    private static boolean same(Path a, Path b) throws IOException {
        return (Files.exists(a) && Files.exists(b))
                ? Files.isSameFile(a, b)
                : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    }
}

package org.tpopt.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.core.io.AtomicFile;
import org.tpopt.core.io.FileFormat;

/** Checks a command's outputs before it does any work. */
public final class Outputs {
    private Outputs() {}

    /** Refuses an output that cannot be written, is also an input, or is named twice. Null outputs are skipped. */
    public static void check(List<String> inputs, @Nullable Path... outputs) throws IOException {
        List<Path> taken = new ArrayList<>();
        for (String input : inputs) {
            try {
                taken.add(Path.of(input));
            } catch (InvalidPathException e) {
                // A name such as builtin:bbh is no path on Windows, and no output can replace it.
            }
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

    private static boolean same(Path a, Path b) throws IOException {
        return (Files.exists(a) && Files.exists(b))
                ? Files.isSameFile(a, b)
                : a.toAbsolutePath().normalize().equals(b.toAbsolutePath().normalize());
    }
}

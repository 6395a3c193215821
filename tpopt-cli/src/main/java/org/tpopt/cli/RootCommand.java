package org.tpopt.cli;

import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.Callable;
import org.tpopt.api.InputException;
import org.tpopt.api.plugin.Release;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code tpopt} command itself, and how failures become messages and exit statuses. */
@Command(
        name = "tpopt",
        description = "Finds faint signals of a known family in noise, by template optimisation.",
        version = "tpopt " + Release.VERSION,
        mixinStandardHelpOptions = true,
        scope = ScopeType.INHERIT,
        sortOptions = false,
        usageHelpAutoWidth = true)
class RootCommand implements Callable<Integer> {
    /** The status with which a shell reports a program that the signal SIGPIPE ended. */
    static final int BROKEN_PIPE = 141;

    @Spec
    private CommandSpec spec;

    @Option(names = "--debug", scope = ScopeType.INHERIT, description = "Show stack traces.")
    private boolean debug;

    CommandLine configure(CommandLine commands) {
        // Results are UTF-8 in any locale, as they are in a file.
        return commands.setOut(new PrintWriter(new OutputStreamWriter(System.out, StandardCharsets.UTF_8), true))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setParameterExceptionHandler((e, args) -> misused(e))
                .setExecutionExceptionHandler((e, line, parsed) -> failed(e, line.getErr()));
    }

    @Override
    public Integer call() {
        spec.commandLine().usage(spec.commandLine().getErr());
        return ExitCode.USAGE;
    }

    private static int misused(ParameterException e) {
        CommandLine line = e.getCommandLine();
        line.getErr().println("tpopt: " + e.getMessage());
        UnmatchedArgumentException.printSuggestions(e, line.getErr());
        line.getErr().println("See '" + line.getCommandSpec().qualifiedName() + " --help'.");
        return ExitCode.USAGE;
    }

    private int failed(Exception e, PrintWriter err) {
        if (debug) {
            e.printStackTrace(err);
        }
        boolean io = e instanceof IOException || e instanceof UncheckedIOException;
        if (e instanceof Console.OutputClosed || e.getCause() instanceof Console.OutputClosed) {
            // Main knows whether that deserves a message.
            return ExitCode.SOFTWARE;
        }
        if (io && "Broken pipe".equals(e.getMessage())) {
            // An output that was named, such as /dev/stdout, can be a pipe too.
            return BROKEN_PIPE;
        }
        for (Throwable cause = e; cause != null; cause = cause.getCause()) {
            if (cause instanceof InputException) {
                err.println("tpopt: " + FlagNames.spell(String.valueOf(cause.getMessage())));
                return ExitCode.USAGE;
            }
            if (cause instanceof OutOfMemoryError) {
                err.println("tpopt: out of memory with a heap of "
                        + (Runtime.getRuntime().maxMemory() >> 20)
                        + " MB. Raise it with JAVA_OPTS=-Xmx<size>, or use fewer examples or threads.");
                return ExitCode.SOFTWARE;
            }
        }
        err.println("tpopt: " + (io ? "reading or writing failed: " + e.getMessage() : e)
                + (debug ? "" : ". Run again with --debug to see where."));
        return ExitCode.SOFTWARE;
    }
}

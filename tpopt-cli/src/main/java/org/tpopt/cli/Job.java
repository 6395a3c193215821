package org.tpopt.cli;

import com.google.inject.Guice;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import org.tpopt.api.Options;
import org.tpopt.core.Engine;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** A command that does work: it owns the options that all share, and wires the {@link Context} from them. */
public abstract class Job implements Callable<Integer> {
    private static final int LAST = 900;

    @Spec
    private CommandSpec spec;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            order = LAST,
            description = "An option of a provider or a method; 'tpopt providers' lists them.")
    private Map<String, String> values = new LinkedHashMap<>();

    @Option(names = "--threads", paramLabel = "N", order = LAST + 1, description = "Default: all cores.")
    private int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--compute",
            paramLabel = "auto|simd|scalar",
            order = LAST + 2,
            description = "The arithmetic. Default: auto.")
    private Engine.Mode mode = Engine.Mode.AUTO;

    @Option(names = "--plugins", paramLabel = "DIR", order = LAST + 3, description = "A folder of plug-in jars.")
    private List<Path> plugins = new ArrayList<>();

    @Option(
            names = {"-q", "--quiet"},
            order = LAST + 4,
            description = "No progress or notes.")
    private boolean quiet;

    /** Does the work and returns the exit status. Bad input is an {@link org.tpopt.api.InputException}. */
    protected abstract int run(Context context) throws IOException;

    @Override
    public final Integer call() throws IOException, ExecutionException {
        CommandLine line = spec.commandLine();
        try (Engine engine = Engine.create(threads, mode)) {
            Wiring wiring = new Wiring(engine, plugins, Options.of(values), line.getOut(), line.getErr(), quiet);
            Context context = Guice.createInjector(wiring).getInstance(Context.class);
            KnownOptions.check(context.options(), context.providers());
            if (mode == Engine.Mode.AUTO && !engine.simd()) {
                context.progress().note("Arithmetic: " + engine.description() + ".");
            }
            return run(context);
        } catch (OutOfMemoryError | LinkageError | StackOverflowError e) {
            // Picocli hands only exceptions to the handler that prints a message in place of a stack trace.
            throw new ExecutionException(e);
        } finally {
            line.getOut().flush();
        }
    }
}

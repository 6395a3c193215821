package org.tpopt.cli;

import com.google.inject.Guice;
import com.google.inject.Module;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.api.Input;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.Engine;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/**
 * The flags that every command takes. Picocli fills in a subclass and calls it. That binds the parts that the flags
 * name, and has Guice build the command from them.
 */
public abstract class CommonFlags implements Callable<Integer> {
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
            description = "No progress or notes, but for warnings.")
    private boolean quiet;

    private final Class<? extends Job> command;

    protected CommonFlags(Class<? extends Job> command) {
        this.command = command;
    }

    /** What the command needs besides the parts that {@link Wiring} binds. */
    protected List<Module> modules() {
        return List.of();
    }

    /** The options of {@code --set}, with those that the command's own flags stand for. */
    protected Options options(Options set) {
        return set;
    }

    @Override
    public final Integer call() throws IOException, ExecutionException {
        Console console =
                new Console(spec.commandLine().getOut(), spec.commandLine().getErr());
        Progress progress = new ConsoleProgress(console.err(), quiet);
        try (Engine engine = Engine.create(threads, mode)) {
            Providers providers = Providers.load(plugins);
            checkOptions(providers);
            if (mode == Engine.Mode.AUTO && !engine.simd()) {
                progress.note("Arithmetic: " + engine.description() + ".");
            }
            List<Module> all = new ArrayList<>(modules());
            Options options = options(Options.of(values));
            all.add(new Wiring(this, engine, providers, options, console, progress));
            int status = Guice.createInjector(all).getInstance(command).run();
            for (String key : options.unread()) {
                // The command's own flags stand for the others, and have their own checks.
                if (values.containsKey(key) || key.equals(Input.RATE.name())) {
                    progress.note("Warning: `" + key + (values.containsKey(key) ? "=" : " ")
                            + options.asMap().get(key)
                            + "` had no effect: nothing reads it for these inputs and this command. Leave it out.");
                }
            }
            return status;
        } catch (OutOfMemoryError | LinkageError | StackOverflowError e) {
            // Picocli hands only exceptions to the handler that prints a message in place of a stack trace.
            throw new ExecutionException(e);
        } finally {
            console.out().flush();
        }
    }

    private void checkOptions(Providers providers) {
        // Loading every provider would slow the start of a command that sets none.
        if (!values.isEmpty()) {
            providers.checkOptions(
                    Options.of(values),
                    ProvidersCommand.SERVICES.keySet(),
                    Stream.of(FitSettings.Preset.values())
                            .collect(Collectors.toMap(
                                    preset -> preset.name().toLowerCase(Locale.ROOT), Fitter::options)));
        }
    }
}

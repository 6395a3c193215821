package org.tpopt.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import org.tpopt.api.Embedding;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Option;
import org.tpopt.api.Provider;
import org.tpopt.api.SignalSource;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import picocli.CommandLine.Command;

@Command(name = "providers", description = "Lists the providers and methods, with the options that --set gives them.")
final class ProvidersCommand extends Job {
    @Override
    protected int run(Context context) {
        list("Signal sources (--source)", SignalSource.class, context);
        list("Embeddings (--embedding)", Embedding.class, context);
        list("Kernels (--kernel)", Kernel.class, context);
        list("Jacobian estimators (--jacobian)", JacobianEstimator.class, context);
        PrintWriter out = context.out();
        out.println("Methods (--preset)");
        for (FitSettings.Preset preset : FitSettings.Preset.values()) {
            out.println("  " + preset.name().toLowerCase(Locale.ROOT));
            list(Fitter.options(preset), out);
        }
        out.println();
        out.println("Arithmetic: " + context.engine().description());
        return 0;
    }

    private static void list(String title, Class<? extends Provider> service, Context context) {
        context.out().println(title);
        for (Provider provider : context.providers().all(service)) {
            context.out().printf("  %-15s %s%n", provider.name(), provider.description());
            list(provider.options(), context.out());
        }
        context.out().println();
    }

    private static void list(List<Option<?>> options, PrintWriter out) {
        for (Option<?> option : options) {
            out.printf(
                    "      %-17s %s (%s%s)%n",
                    option.name(),
                    option.description(),
                    option.expected(),
                    option.defaultValue().map(value -> "; default " + value).orElse(""));
        }
    }
}

package org.tpopt.cli;

import com.google.common.collect.ImmutableMap;
import jakarta.inject.Inject;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tpopt.api.Embedding;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Option;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalSource;
import org.tpopt.core.Engine;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SignalFamily;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import picocli.CommandLine.Command;

record ProvidersCommand(Providers providers, Engine engine, Console console) implements Job {
    /** Each service, with its heading. */
    static final Map<Class<? extends Provider>, String> SERVICES = ImmutableMap.of(
            SignalSource.class,
            "Signal sources (--source)",
            Embedding.class,
            "Embeddings (--embedding)",
            Kernel.class,
            "Kernels (--kernel)",
            JacobianEstimator.class,
            "Jacobian estimators (--jacobian)",
            SignalFamily.class,
            "Signal families (--model family:NAME)",
            RankingStatistic.class,
            "Ranking statistics (--ranking)",
            SpanExecutor.class,
            "Span executors (--executor)");

    @Command(
            name = "providers",
            description = "Lists the providers and methods, with the options that --set gives them.")
    static final class ProvidersFlags extends CommonFlags {
        ProvidersFlags() {
            super(ProvidersCommand.class);
        }
    }

    @Inject
    ProvidersCommand {}

    @Override
    public int run() {
        SERVICES.forEach(this::list);
        PrintWriter out = console.out();
        out.println("Methods (--preset)");
        for (FitSettings.Preset preset : FitSettings.Preset.values()) {
            out.println("  " + preset.name().toLowerCase(Locale.ROOT));
            list(Fitter.options(preset), out);
        }
        out.println();
        out.println("Arithmetic: " + engine.description());
        return 0;
    }

    private void list(Class<? extends Provider> service, String title) {
        console.out().println(title);
        for (Provider provider : providers.all(service)) {
            console.out().printf("  %-15s %s%n", provider.name(), provider.description());
            list(provider.options(), console.out());
        }
        console.out().println();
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

package org.tpopt.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import com.google.inject.Singleton;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.train.Fitter;

/** How the parts of one run are made, and from what. */
final class Wiring extends AbstractModule {
    private final Engine engine;
    private final List<Path> plugins;
    private final Options options;
    private final PrintWriter out;
    private final PrintWriter err;
    private final boolean quiet;

    Wiring(Engine engine, List<Path> plugins, Options options, PrintWriter out, PrintWriter err, boolean quiet) {
        this.engine = engine;
        this.plugins = plugins;
        this.options = options;
        this.out = out;
        this.err = err;
        this.quiet = quiet;
    }

    @Provides
    @Singleton
    Providers providers() {
        return Providers.load(plugins);
    }

    @Provides
    @Singleton
    Progress progress() {
        return quiet ? Progress.silent() : new ConsoleProgress(err);
    }

    @Provides
    Sources sources(Providers providers) {
        return new Sources(providers);
    }

    @Provides
    Fitter fitter(Providers providers, Progress progress) {
        return new Fitter(providers, engine, progress);
    }

    @Provides
    Context context(Providers providers, Sources sources, Fitter fitter, Progress progress) {
        return new Context(engine, providers, sources, fitter, progress, options, plugins, out, err);
    }
}

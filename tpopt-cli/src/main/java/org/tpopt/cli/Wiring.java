package org.tpopt.cli;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.api.Sources;
import org.tpopt.core.Engine;
import org.tpopt.core.ModelLoader;

/** Binds what every command may ask for: its flags, and the parts that the common flags chose. */
final class Wiring extends AbstractModule {
    private final CommonFlags flags;
    private final Engine engine;
    private final Providers providers;
    private final Options options;
    private final Console console;
    private final Progress progress;

    Wiring(CommonFlags flags, Engine engine, Providers providers, Options options, Console console, Progress progress) {
        this.flags = flags;
        this.engine = engine;
        this.providers = providers;
        this.options = options;
        this.console = console;
        this.progress = progress;
    }

    @Override
    protected void configure() {
        // Otherwise Guice would make an empty object of a class that was never bound, such as another command's flags.
        binder().requireAtInjectOnConstructors();
        bindAs(flags.getClass(), flags);
        bind(Engine.class).toInstance(engine);
        bind(Compute.class).toInstance(engine);
        bind(Providers.class).toInstance(providers);
        bind(Options.class).toInstance(options);
        bind(Console.class).toInstance(console);
        bind(Progress.class).toInstance(progress);
    }

    @Provides
    static Sources sources(Providers providers) {
        return new Sources(providers);
    }

    @Provides
    static ModelLoader models(Providers providers, Compute compute) {
        return new ModelLoader(providers, compute);
    }

    private <T> void bindAs(Class<T> type, Object instance) {
        bind(type).toInstance(type.cast(instance));
    }
}

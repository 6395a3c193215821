package org.tpopt.experiments;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.tpopt.api.Input;
import org.tpopt.api.Option;
import org.tpopt.api.Progress;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalReader;
import org.tpopt.api.SignalSource;
import org.tpopt.core.Engine;

/** Runs experiment files in a folder, with a source that stands for a plug-in's. */
final class ExperimentHarness implements Progress {
    private static final Option<Integer> COUNT =
            Option.integer("pulse-count", "rows", 1, 10_000).withDefault(200);

    private static final class Pulses implements SignalSource {
        @Override
        public String name() {
            return "pulses";
        }

        @Override
        public String description() {
            return "Gaussian pulses";
        }

        @Override
        public List<Option<?>> options() {
            return List.of(COUNT);
        }

        @Override
        public boolean recognises(Input input) {
            return input.location().equals("test:pulses");
        }

        @Override
        public Optional<SignalReader> openSignals(Input input) {
            return Optional.of(SignalReader.of(Families.pulses(input.options().get(COUNT), 1)));
        }
    }

    final List<String> notes = new ArrayList<>();
    int threads = 1;
    ExperimentSettings settings = ExperimentSettings.defaults();
    Providers providers = withPulses(Providers.load());
    /** The run is broken off after this many pieces. */
    int patience = Integer.MAX_VALUE;

    private final Path folder;

    ExperimentHarness(Path folder) {
        this.folder = folder;
    }

    static Providers withPulses(Providers others) {
        List<Provider> all = new ArrayList<>(List.of(new Pulses()));
        Providers.SERVICES.forEach(service -> all.addAll(others.all(service)));
        return Providers.of(all);
    }

    String run(String text, String output) throws IOException {
        return run(Files.writeString(folder.resolve("study.toml"), text), output);
    }

    /** Returns the text of results.csv. */
    String run(Path file, String output) throws IOException {

        notes.clear();
        try (Engine engine = Engine.create(threads, Engine.Mode.AUTO)) {
            new ExperimentRunner(providers, engine, this).run(file, settings, folder.resolve(output));
        }
        return Files.readString(folder.resolve(output).resolve("results.csv"));
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public Task start(String name, long total) {
        return new Task() {
            private int done;

            @Override
            public void advance(long steps) {
                if (++done == patience) {
                    throw new IllegalStateException("interrupted");
                }
            }

            @Override
            public void close() {}
        };
    }
}

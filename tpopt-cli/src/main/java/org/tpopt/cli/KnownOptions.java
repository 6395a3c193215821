package org.tpopt.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;

/** Refuses a {@code --set} that nothing declares, which would otherwise be ignored in silence. */
final class KnownOptions {
    private KnownOptions() {}

    static void check(Options options, Providers providers) {
        if (options.asMap().isEmpty()) {
            return;
        }
        Map<String, List<Option<?>>> declared = new LinkedHashMap<>();
        declare(declared, "input", List.of(Input.SOURCE, Input.RATE));
        for (FitSettings.Preset preset : FitSettings.Preset.values()) {
            declare(declared, preset.name().toLowerCase(Locale.ROOT), Fitter.options(preset));
        }
        for (var service : ProvidersCommand.SERVICES.keySet()) {
            for (Provider provider : providers.all(service)) {
                declare(declared, provider.name(), provider.options());
            }
        }
        options.asMap().forEach((key, value) -> {
            List<Option<?>> readers = declared.get(key);
            if (readers == null) {
                Set<String> bare = new TreeSet<>(declared.keySet());
                bare.removeIf(name -> name.contains("."));
                throw new InputException("Nothing has the option '" + key + "' (from --set). The options are: "
                        + String.join(", ", bare) + ". 'tpopt providers' describes them.");
            }
            if (Set.copyOf(readers).size() == 1) {
                readers.get(0).parse(value);
            }
        });
    }

    private static void declare(Map<String, List<Option<?>>> declared, String owner, List<Option<?>> options) {
        for (Option<?> option : options) {
            for (String key : List.of(option.name(), owner + "." + option.name())) {
                declared.computeIfAbsent(key, unused -> new ArrayList<>()).add(option);
            }
        }
    }
}

package org.tpopt.experiments.detection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.tpopt.api.Compute;
import org.tpopt.api.Embedding;
import org.tpopt.api.InputException;
import org.tpopt.api.JacobianEstimator;
import org.tpopt.api.Kernel;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;
import org.tpopt.experiments.detection.DetectorSpec.DetectorKind;
import org.tpopt.experiments.file.Section;
import org.tpopt.experiments.rivals.Rivals;
import org.tpopt.train.FitSettings;
import org.tpopt.train.Fitter;
import org.tpopt.train.common.Services;

/**
 * One {@code [[detectors]]} table.
 *
 * @param groups the sections of the report in which it appears
 */
record DetectorEntry(String name, DetectorSpec spec, Sweep sweep, List<String> groups, Section section) {
    /** In place of a budget, for a detector that has none. */
    static final int NO_BUDGET = 0;

    /** The settings at which a detector is run, in every combination. */
    record Sweep(List<Double> noise, List<Integer> budgets, List<Integer> seeds) {
        static final Sweep DEFAULTS = new Sweep(List.of(0.1), List.of(3, 5, 9, 17), List.of(1));

        static Sweep read(Section table, Sweep fallback, boolean budgeted) {
            return new Sweep(
                    table.reals("noise", fallback.noise(), 0, 100),
                    budgeted ? table.integers("budgets", fallback.budgets(), NO_BUDGET, 1024) : List.of(NO_BUDGET),
                    table.integers("seeds", fallback.seeds(), 0, Integer.MAX_VALUE));
        }
    }

    static DetectorEntry read(Section table, Sweep fallback, Options overrides, Providers providers) {
        List<String> spellings =
                Arrays.stream(DetectorKind.values()).map(DetectorKind::spelling).toList();
        if (!table.has("kind")) {
            table.allow(keys(DetectorKind.values()));
        }
        DetectorKind kind =
                List.of(DetectorKind.values()).get(spellings.indexOf(table.choice("kind", null, spellings)));
        table.allow(keys(kind));
        String name = table.text("name", kind.spelling());
        Sweep sweep = Sweep.read(table, fallback, kind.keys().contains("budgets"));
        if (kind != DetectorKind.DEFAULT
                && kind.keys().contains("budgets")
                && sweep.budgets().contains(NO_BUDGET)) {
            throw table.error("budgets", "only the kind 'default' runs with no budget. Remove the 0 from 'budgets'.");
        }
        if (kind == DetectorKind.OPTIMUM && sweep.noise().contains(0.0)) {
            throw table.error("noise", "the optimum needs noise above 0. Give it a 'noise' of its own, or remove it.");
        }
        int size = switch (kind) {
            case RANDOM_BANK -> table.integer("candidates", Rivals.RANDOM_BANKS, 1, 1_000_000);
            case PLACED_BANK -> table.integer("runs", Rivals.PLACEMENTS, 1, 10_000);
            case PERCEPTRON -> table.integer("epochs", 5, 1, 10_000);
            case SVD_BANK -> table.integer("components", 48, 1, 1024);
            default -> 0;
        };
        int templates = kind == DetectorKind.SVD_BANK ? table.integer("templates", 0, 0, 100_000) : 0;
        Options options = switch (kind) {
            case DEFAULT -> fitOptions(table, FitSettings.Preset.DEFAULT, overrides, providers);
            case PAPER -> fitOptions(table, FitSettings.Preset.PAPER, overrides, providers);
            default -> Options.none();
        };
        List<String> groups = table.texts("groups", List.of("Comparison"));
        return new DetectorEntry(name, new DetectorSpec(kind, size, templates, options), sweep, groups, table);
    }

    /** The options of a preset and of the providers that it may use. */
    static Options fitOptions(Section table, FitSettings.Preset preset, Options overrides, Providers providers) {
        Map<String, List<Option<?>>> declared = new LinkedHashMap<>();
        declared.put(preset.name().toLowerCase(Locale.ROOT), Fitter.options(preset));
        for (Class<? extends Provider> service : List.of(Embedding.class, Kernel.class, JacobianEstimator.class)) {
            providers.all(service).forEach(provider -> declared.put(provider.name(), provider.options()));
        }
        return table.options(declared, overrides);
    }

    /** Refuses an unknown provider before any work is done. */
    void checkProviders(Providers providers, Compute compute) {
        try {
            Services.choose(providers, spec.options(), compute);
        } catch (InputException e) {
            throw section.error("options", String.valueOf(e.getMessage()));
        }
    }

    private static List<String> keys(DetectorKind... kinds) {
        List<String> keys = new ArrayList<>(List.of("name", "kind", "noise", "seeds", "groups"));
        Arrays.stream(kinds).forEach(kind -> keys.addAll(kind.keys()));
        return keys;
    }
}

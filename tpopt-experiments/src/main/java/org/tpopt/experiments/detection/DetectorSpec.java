package org.tpopt.experiments.detection;

import java.util.List;
import java.util.Locale;
import org.tpopt.api.Options;

/**
 * How to make one detector, but for the noise, the budget and the seed.
 *
 * @param size candidates, runs, epochs or components, as the kind has them; else 0
 * @param templates the size of an SVD bank; 0 for every example
 * @param options those of a fit
 */
record DetectorSpec(DetectorKind kind, int size, int templates, Options options) {
    enum DetectorKind {
        DEFAULT("budgets", "options"),
        PAPER("budgets", "options"),
        RANDOM_BANK("budgets", "candidates"),
        PLACED_BANK("budgets", "runs"),
        PERCEPTRON("budgets", "epochs"),
        SVD_BANK("templates", "components"),
        DENSE_BANK,
        OPTIMUM;

        @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
        private final List<String> keys;

        DetectorKind(String... keys) {
            this.keys = List.of(keys);
        }

        /** The keys that its table has, besides those that every detector's has. */
        List<String> keys() {
            return keys;
        }

        String spelling() {
            return name().toLowerCase(Locale.ROOT).replace('_', '-');
        }
    }
}

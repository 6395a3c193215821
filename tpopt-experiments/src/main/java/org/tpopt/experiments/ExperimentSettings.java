package org.tpopt.experiments;

import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.tpopt.api.Options;

/** What a run changes in an experiment file. Immutable: each {@code with} method returns a changed copy. */
public final class ExperimentSettings {
    private final boolean quick;
    private final Map<String, String> variables;
    private final Options options;

    private ExperimentSettings(boolean quick, Map<String, String> variables, Options options) {
        this.quick = quick;
        this.variables = variables;
        this.options = options;
    }

    /** The file as it is written, at full size. */
    public static ExperimentSettings defaults() {
        return new ExperimentSettings(false, Map.of(), Options.none());
    }

    /** Whether the smaller sizes of the file's {@code quick} tables apply. */
    public ExperimentSettings withQuick(boolean value) {
        return new ExperimentSettings(value, variables, options);
    }

    /** Values for the variables that the file declares. A relative path starts at the working folder. */
    public ExperimentSettings withVariables(Map<String, String> values) {
        return new ExperimentSettings(quick, Collections.unmodifiableMap(new TreeMap<>(values)), options);
    }

    /** Options of sources, fits and providers, which override every {@code options} table that has such an option. */
    public ExperimentSettings withOptions(Options values) {
        return new ExperimentSettings(quick, variables, values);
    }

    public boolean quick() {
        return quick;
    }

    public Map<String, String> variables() {
        return variables;
    }

    public Options options() {
        return options;
    }
}

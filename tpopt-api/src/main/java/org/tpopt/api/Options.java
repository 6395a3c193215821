package org.tpopt.api;

import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Values that the user gave to {@link Option}s. Immutable. A key is an option's name, which reaches every provider
 * that declares it, or {@code provider.name}, which reaches that provider alone.
 */
public final class Options {
    private static final Options NONE = new Options(Map.of());

    private final SortedMap<String, String> values;

    private Options(Map<String, String> values) {
        this.values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
    }

    public static Options none() {
        return NONE;
    }

    public static Options of(Map<String, String> values) {
        return new Options(values);
    }

    /** These options with one more, or one replaced. */
    public Options with(String key, Object value) {
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(key, value.toString());
        return new Options(changed);
    }

    /** The options as one provider sees them: its own {@code provider.name} keys override the bare ones. */
    public Options scopedTo(String provider) {
        String prefix = provider + ".";
        Map<String, String> scoped = new TreeMap<>(values);
        values.forEach((key, value) -> {
            if (key.startsWith(prefix)) {
                scoped.put(key.substring(prefix.length()), value);
            }
        });
        return new Options(scoped);
    }

    /**
     * The value that was set, or else the option's default, if it has one.
     *
     * @throws InputException if the value is not of the option's type
     */
    public <T> Optional<T> find(Option<T> option) {
        String text = values.get(option.name());
        return text == null ? option.defaultValue() : Optional.of(option.parse(text));
    }

    /**
     * Like {@link #find}, for an option that must have a value.
     *
     * @throws InputException if it is not set and has no default
     */
    public <T> T get(Option<T> option) {
        return find(option)
                .orElseThrow(() -> new InputException("The option '" + option.name() + "' is needed ("
                        + option.description() + "). Give it with `" + option.name() + "=VALUE`."));
    }

    /** Every key and value as written, sorted by key. */
    public Map<String, String> asMap() {
        return values;
    }

    @Override
    public String toString() {
        return values.toString();
    }
}

package org.tpopt.api;

import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Values that the user gave to {@link Option}s. The values never change. A key is an option's name, which reaches every provider
 * that declares it, or {@code provider.name}, which reaches that provider alone.
 */
public final class Options {
    private final SortedMap<String, String> values;

    /** The keys that were asked for, in these options or any that were made from them. */
    private final Set<String> read;

    /** What begins the keys of the provider that these are scoped to; may be empty. */
    private final String prefix;

    private Options(Map<String, String> values, Set<String> read, String prefix) {
        this.values = Collections.unmodifiableSortedMap(new TreeMap<>(values));
        this.read = read;
        this.prefix = prefix;
    }

    public static Options none() {
        return of(Map.of());
    }

    public static Options of(Map<String, String> values) {
        return new Options(values, ConcurrentHashMap.newKeySet(), "");
    }

    /** These options with one more, or one replaced. */
    public Options with(String key, Object value) {
        Map<String, String> changed = new TreeMap<>(values);
        changed.put(key, value.toString());
        return new Options(changed, read, prefix);
    }

    /** These options without some keys. */
    public Options without(Collection<String> keys) {
        Map<String, String> rest = new TreeMap<>(values);
        rest.keySet().removeAll(keys);
        return new Options(rest, read, prefix);
    }

    /** The options as one provider sees them: its own {@code provider.name} keys override the bare ones. */
    public Options scopedTo(String provider) {
        String own = provider + ".";
        Map<String, String> scoped = new TreeMap<>(values);
        values.forEach((key, value) -> {
            if (key.startsWith(own)) {
                scoped.put(key.substring(own.length()), value);
            }
        });
        return new Options(scoped, read, own);
    }

    /**
     * The value that was set, or else the option's default, if it has one.
     *
     * @throws InputException if the value is not of the option's type
     */
    public <T> Optional<T> find(Option<T> option) {
        String text = values.get(option.name());
        if (text == null) {
            return option.defaultValue();
        }
        read.addAll(List.of(option.name(), prefix + option.name()));
        return Optional.of(option.parse(text));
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

    /**
     * The keys that nothing has asked for so far, here or in any options that were made from these. Once the work is done,
     * they are the ones that had no effect.
     */
    public List<String> unread() {
        return values.keySet().stream().filter(key -> !read.contains(key)).toList();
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

package org.tpopt.api;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** The options that something reads, by their keys: {@code name}, and {@code owner.name}. */
final class DeclaredOptions {
    private final Map<String, Set<Option<?>>> byKey = new TreeMap<>();

    void add(String owner, List<Option<?>> options) {
        for (Option<?> option : options) {
            for (String key : List.of(option.name(), owner + "." + option.name())) {
                byKey.computeIfAbsent(key, unused -> new HashSet<>()).add(option);
            }
        }
    }

    /** Where several options share the key, the value need suit only the one that comes to be read. */
    void check(String key, String value) {
        Set<Option<?>> readers = byKey.get(key);
        if (readers == null) {
            List<String> bare =
                    byKey.keySet().stream().filter(name -> !name.contains(".")).toList();
            throw new InputException("Nothing has the option '" + key + "' (from `set`). The options are: "
                    + String.join(", ", bare) + ". 'tpopt providers' describes them.");
        }
        if (readers.size() == 1) {
            readers.iterator().next().parse(value);
        }
    }
}

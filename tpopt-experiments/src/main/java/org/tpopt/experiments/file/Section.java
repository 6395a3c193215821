package org.tpopt.experiments.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;

/**
 * One table of an experiment file. It hands out checked values, names the line of any that is wrong, and records each
 * one that it hands out, defaults included, for the resolved configuration. In quick mode, a key of the table's own
 * {@code quick} table replaces the key of the same name.
 */
public final class Section {
    private static final String QUICK = "quick";
    private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

    private final TomlFile file;
    private final boolean quick;
    private final List<Object> steps;
    private final JsonNode table;
    private final ObjectNode resolved;

    private Section(TomlFile file, boolean quick, List<Object> steps, JsonNode table, ObjectNode resolved) {
        this.file = file;
        this.quick = quick;
        this.steps = steps;
        this.table = table;
        this.resolved = resolved;
    }

    /** The top level of a file. */
    public static Section read(Path path, boolean quick) {
        TomlFile file = TomlFile.read(path);
        if (file.root().isEmpty()) {
            throw new InputException(path + " sets nothing. Start from one of the files under examples/.");
        }
        return new Section(file, quick, List.of(), file.root(), NODES.objectNode());
    }

    public Path path() {
        return file.path();
    }

    /** Refuses any other key, here and in the quick table, whichever mode is running. */
    public Section allow(Collection<String> keys) {
        Set<String> allowed = new TreeSet<>(keys);
        JsonNode overrides = table.path(QUICK);
        if (!overrides.isMissingNode() && !overrides.isObject()) {
            throw error(QUICK, "'quick' must be a table of the keys that `quick` replaces.");
        }
        overrides.fieldNames().forEachRemaining(key -> check(key, allowed, below(steps, QUICK, key), "key"));
        allowed.add(QUICK);
        table.fieldNames().forEachRemaining(key -> check(key, allowed, below(steps, key), "key"));
        return this;
    }

    public Section allow(String... keys) {
        return allow(List.of(keys));
    }

    public boolean has(String key) {
        return !node(key).isMissingNode();
    }

    public List<String> keys() {
        return table.properties().stream().map(Map.Entry::getKey).toList();
    }

    /** Text; with no fallback, the key is needed. */
    public String text(String key, @Nullable String fallback) {
        JsonNode value = has(key) || fallback == null ? needed(key) : NODES.textNode(fallback);
        return accept(key, value, JsonNode::isTextual, "text in quotes").asText();
    }

    public String choice(String key, @Nullable String fallback, List<String> choices) {
        String value = text(key, fallback);
        check(value, choices, location(key), key);
        return value;
    }

    public int integer(String key, int fallback, int min, int max) {
        JsonNode value = has(key) ? node(key) : NODES.numberNode(fallback);
        return accept(key, value, whole(min, max), "a whole number from " + min + " to " + max)
                .asInt();
    }

    public double real(String key, double fallback, double min, double max) {
        JsonNode value = has(key) ? node(key) : NODES.numberNode(fallback);
        return accept(key, value, number(min, max), "a number from " + min + " to " + max)
                .asDouble();
    }

    /** A list with no repeats, in which a single value stands for a list of one. */
    public List<Integer> integers(String key, List<Integer> fallback, int min, int max) {
        String expected = "whole numbers from " + min + " to " + max;
        return filled(key, list(key, fallback, n -> NODES.numberNode(n), whole(min, max), expected, JsonNode::asInt));
    }

    public List<Double> reals(String key, List<Double> fallback, double min, double max) {
        String expected = "numbers from " + min + " to " + max;
        return filled(
                key, list(key, fallback, x -> NODES.numberNode(x), number(min, max), expected, JsonNode::asDouble));
    }

    /** Unlike a list of numbers, it may be empty. */
    public List<String> texts(String key, List<String> fallback) {
        return list(key, fallback, NODES::textNode, JsonNode::isTextual, "texts in quotes", JsonNode::asText);
    }

    public Optional<Section> table(String key) {
        if (!has(key)) {
            return Optional.empty();
        }
        if (!node(key).isObject()) {
            throw error(key, "'" + key + "' must be a table. Start it with the line [" + key + "].");
        }
        return Optional.of(new Section(file, quick, location(key), node(key), resolved.putObject(key)));
    }

    /** A table that may be left out, so that all its keys take their defaults. */
    public Section tableOrEmpty(String key) {
        return table(key)
                .orElseGet(() -> new Section(file, quick, location(key), NODES.objectNode(), resolved.putObject(key)));
    }

    public List<Section> tables(String key) {
        JsonNode value = node(key);
        if (has(key) && !(value.isArray() && value.valueStream().allMatch(JsonNode::isObject))) {
            throw error(key, "'" + key + "' must be a list of tables. Start each with the line [[" + key + "]].");
        }
        ArrayNode all = resolved.putArray(key);
        List<Section> sections = new ArrayList<>();
        for (int i = 0; i < value.size(); i++) {
            sections.add(new Section(file, quick, below(location(key), i), value.get(i), all.addObject()));
        }
        return sections;
    }

    /**
     * The table {@code options}, with its quick twin and then {@code overrides} laid over it.
     *
     * @param declared the options that may be set, by their owner, whose name may prefix the key
     */
    public Options options(Map<String, List<Option<?>>> declared, Options overrides) {
        Map<String, List<Option<?>>> known = new TreeMap<>();
        declared.forEach((owner, options) -> options.forEach(option -> {
            for (String key : List.of(option.name(), owner + "." + option.name())) {
                known.computeIfAbsent(key, unused -> new ArrayList<>()).add(option);
            }
        }));
        Map<String, String> values = new TreeMap<>();
        gather(table.path("options"), below(steps, "options"), "", known, values);
        gather(
                table.path(QUICK).path("options"),
                below(steps, QUICK, "options"),
                "",
                known,
                quick ? values : new TreeMap<>());
        overrides.asMap().forEach((key, value) -> {
            if (known.containsKey(key)) {
                values.put(key, value);
            }
        });
        ObjectNode written = resolved.putObject("options");
        values.forEach(written::put);
        return Options.of(values);
    }

    /** Records a value in place of the one that was read. */
    public void resolve(String key, String value) {
        resolved.put(key, value);
    }

    /** Leaves a key out of the resolved configuration. */
    public void omit(String key) {
        resolved.remove(key);
    }

    /** Every value handed out so far, as an experiment file that depends on no default, variable or mode. */
    public String resolvedToml() {
        return TomlWriter.write(resolved);
    }

    /** A refusal that names the file and the line of the key, or of this table if the key is absent. */
    public InputException error(String key, String problem) {
        return error(has(key) ? location(key) : steps, problem);
    }

    private InputException error(List<Object> where, String problem) {
        return new InputException(file.path() + ", line " + file.lineOf(where) + ": " + problem);
    }

    private void gather(
            JsonNode options,
            List<Object> where,
            String prefix,
            Map<String, List<Option<?>>> known,
            Map<String, String> values) {
        if (!options.isMissingNode() && !options.isObject()) {
            throw error(where, "'options' must be a table, such as options = { dimension = 3 }.");
        }
        for (Map.Entry<String, JsonNode> entry : options.properties()) {
            String key = prefix + entry.getKey();
            List<Object> place = below(where, entry.getKey());
            JsonNode value = entry.getValue();
            if (value.isObject() && prefix.isEmpty()) {
                gather(value, place, key + ".", known, values);
                continue;
            }
            List<Option<?>> readers = known.get(key);
            if (readers == null) {
                throw error(
                        place,
                        "there is no option '" + key + "' here. Did you mean '" + Spelling.nearest(key, known.keySet())
                                + "'? 'tpopt providers' lists them.");
            }
            if (value.isContainerNode()) {
                throw error(place, "the option '" + key + "' takes one value, not " + value + ".");
            }
            try {
                // An option that several providers declare differently is checked by the one that reads it.
                if (Set.copyOf(readers).size() == 1) {
                    readers.get(0).parse(value.asText());
                }
            } catch (InputException e) {
                throw error(place, String.valueOf(e.getMessage()));
            }
            values.put(key, value.asText());
        }
    }

    private void check(String word, Collection<String> allowed, List<Object> where, String what) {
        if (!allowed.contains(word)) {
            throw error(
                    where,
                    "there is no " + what + " '" + word + "' here. Did you mean '" + Spelling.nearest(word, allowed)
                            + "'? Valid: " + String.join(", ", allowed) + ".");
        }
    }

    private <T> List<T> list(
            String key,
            List<T> fallback,
            Function<T, JsonNode> wrap,
            Predicate<JsonNode> valid,
            String expected,
            Function<JsonNode, T> unwrap) {
        ArrayNode items = NODES.arrayNode();
        if (!has(key)) {
            fallback.forEach(item -> items.add(wrap.apply(item)));
        } else if (node(key) instanceof ArrayNode array) {
            items.addAll(array);
        } else {
            items.add(node(key));
        }
        accept(key, items, all -> all.valueStream().allMatch(valid), "a list of " + expected);
        List<T> values = items.valueStream().map(unwrap).toList();
        if (new HashSet<>(values).size() < values.size()) {
            throw error(key, "'" + key + "' is " + items + ". Give each only once.");
        }
        return values;
    }

    private <T> List<T> filled(String key, List<T> values) {
        if (values.isEmpty()) {
            throw error(key, "'" + key + "' is empty. Give at least one value.");
        }
        return values;
    }

    private JsonNode accept(String key, JsonNode value, Predicate<JsonNode> valid, String expected) {
        if (!valid.test(value)) {
            throw error(key, "'" + key + "' is " + value + ", but must be " + expected + ".");
        }
        resolved.set(key, value);
        return value;
    }

    private JsonNode needed(String key) {
        if (!has(key)) {
            throw error(key, "this table needs the key '" + key + "'. Add it.");
        }
        return node(key);
    }

    private boolean overridden(String key) {
        return quick && table.path(QUICK).has(key);
    }

    private JsonNode node(String key) {
        return overridden(key) ? table.path(QUICK).path(key) : table.path(key);
    }

    private List<Object> location(String key) {
        return overridden(key) ? below(steps, QUICK, key) : below(steps, key);
    }

    private static Predicate<JsonNode> whole(int min, int max) {
        return number(min, max).and(JsonNode::canConvertToExactIntegral);
    }

    private static Predicate<JsonNode> number(double min, double max) {
        return value -> value.isNumber() && value.asDouble() >= min && value.asDouble() <= max;
    }

    private static List<Object> below(List<Object> steps, Object... more) {
        List<Object> all = new ArrayList<>(steps);
        all.addAll(List.of(more));
        return all;
    }
}

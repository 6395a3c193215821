package org.tpopt.experiments.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.util.stream.Collectors;

/** Writes TOML with table headers, as a person would; Jackson puts a whole list of tables on one line. */
final class TomlWriter {
    private TomlWriter() {}

    static String write(JsonNode root) {
        StringBuilder text = new StringBuilder();
        StringBuilder tables = new StringBuilder();
        root.forEachEntry((key, value) -> {
            if (value.isObject()) {
                table("[" + key + "]", value, tables);
            } else if (value.path(0).isObject()) {
                value.forEach(item -> table("[[" + key + "]]", item, tables));
            } else {
                text.append(pair(key, value)).append('\n');
            }
        });
        return text.append(tables).toString();
    }

    private static void table(String header, JsonNode table, StringBuilder text) {
        text.append('\n').append(header).append('\n');
        table.forEachEntry((key, value) -> text.append(pair(key, value)).append('\n'));
    }

    private static String pair(String key, JsonNode value) {
        return (key.matches("[\\w-]+") ? key : new TextNode(key).toString()) + " = " + inline(value);
    }

    private static String inline(JsonNode value) {
        if (value.isObject()) {
            return value.propertyStream()
                    .map(entry -> " " + pair(entry.getKey(), entry.getValue()))
                    .collect(Collectors.joining(",", "{", " }"));
        }
        return value.isArray()
                ? value.valueStream().map(TomlWriter::inline).collect(Collectors.joining(", ", "[", "]"))
                : value.toString();
    }
}

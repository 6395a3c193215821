package org.tpopt.experiments.file;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.tpopt.api.InputException;

/** The {@code ${name}} parts of a file's locations, which the caller may define. */
public final class Variables {
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{([^}]*)}");
    /** Two letters or more, so that a Windows drive is none. */
    private static final Pattern SCHEME = Pattern.compile("[a-z][a-z0-9-]+:");

    private record Variable(String value, String about, boolean defined) {}

    /**
     * Where some data is.
     *
     * @param advice sentences on the variables that it was made from, for when it cannot be read
     */
    public record Location(String value, String advice) {}

    private final Map<String, Variable> variables = new TreeMap<>();

    public Variables(Section root, Map<String, String> defined) {
        Section table = root.tableOrEmpty("variables");
        for (String name : table.keys()) {
            Section variable = table.tableOrEmpty(name).allow("default", "about");
            String value = defined.getOrDefault(name, variable.text("default", ""));
            variables.put(name, new Variable(value, variable.text("about", ""), defined.containsKey(name)));
        }
        root.omit("variables");
        for (String name : defined.keySet()) {
            if (!variables.containsKey(name)) {
                throw new InputException(
                        root.path() + " has no variable '" + name + "' (from `define`). " + hint(name));
            }
        }
    }

    /** A relative path starts at the file's folder; one that starts with a defined variable, at the working folder. */
    public Location location(Section section, String key) {
        String text = section.text(key, null);
        String value = REFERENCE.matcher(text).replaceAll(match -> {
            String name = match.group(1);
            Variable variable = variables.get(name);
            if (variable == null) {
                throw section.error(key, "there is no variable '" + name + "'. " + hint(name));
            }
            if (variable.value().isEmpty()) {
                throw section.error(key, "the variable '" + name + "' has no value." + advice(name));
            }
            return Matcher.quoteReplacement(variable.value());
        });
        if (!SCHEME.matcher(value).lookingAt()) {
            Matcher first = REFERENCE.matcher(text);
            Variable leading = first.lookingAt() ? variables.get(first.group(1)) : null;
            try {
                Path path = leading != null && leading.defined()
                        ? Path.of(value)
                        : section.path().resolveSibling(value);
                value = path.toAbsolutePath().toString();
            } catch (InvalidPathException e) {
                throw section.error(key, "'" + value + "' is not a path (" + e.getReason() + "). Correct it.");
            }
        }
        section.resolve(key, value);
        return new Location(
                value,
                REFERENCE
                        .matcher(text)
                        .results()
                        .map(match -> advice(match.group(1)))
                        .collect(Collectors.joining()));
    }

    private String advice(String name) {
        Variable variable = variables.get(name);
        String about = variable == null || variable.about().isEmpty() ? "" : ": " + variable.about();
        return " Set it with `define " + name + "=VALUE`" + about + ".";
    }

    private String hint(String name) {
        return variables.isEmpty()
                ? "Declare it under [variables." + name + "]."
                : "Did you mean '" + Spelling.nearest(name, variables.keySet()) + "'?";
    }
}

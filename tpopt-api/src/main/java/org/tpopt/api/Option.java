package org.tpopt.api;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A typed setting that a provider declares. Users set it with {@code --set name=value} or in an experiment file, and
 * the provider reads it with {@link Options#get}.
 *
 * @param <T> the type of its value
 */
public final class Option<T> {
    private final String name;
    private final String description;
    private final String expected;
    private final Function<String, Optional<T>> parser;
    private final @Nullable T defaultValue;

    private Option(
            String name,
            String description,
            String expected,
            Function<String, Optional<T>> parser,
            @Nullable T defaultValue) {
        if (!name.matches("[a-z][a-z0-9-]*")) {
            throw new IllegalArgumentException("An option's name is lower case with hyphens, not '" + name + "'");
        }
        this.name = name;
        this.description = description;
        this.expected = expected;
        this.parser = parser;
        this.defaultValue = defaultValue;
    }

    /** A whole number from {@code min} to {@code max}, both included. */
    public static Option<Integer> integer(String name, String description, int min, int max) {
        return new Option<>(
                name,
                description,
                "a whole number from " + min + " to " + max,
                text -> Optional.of(Integer.parseInt(text.strip())).filter(value -> value >= min && value <= max),
                null);
    }

    /** A number from {@code min} to {@code max}, both included. NaN is refused. */
    public static Option<Double> real(String name, String description, double min, double max) {
        return new Option<>(
                name,
                description,
                "a number from " + min + " to " + max,
                text -> Optional.of(Double.parseDouble(text)).filter(value -> value >= min && value <= max),
                null);
    }

    /** {@code true} or {@code false}. */
    public static Option<Boolean> flag(String name, String description) {
        Option<String> words = choice(name, description, "true", "false");
        return new Option<>(
                name, description, "true or false", words.parser.andThen(word -> word.map("true"::equals)), null);
    }

    /** Any text. */
    public static Option<String> text(String name, String description) {
        return new Option<>(name, description, "text", Optional::of, null);
    }

    /** One of some lower-case words. */
    public static Option<String> choice(String name, String description, String... choices) {
        List<String> allowed = List.of(choices);
        return new Option<>(
                name,
                description,
                "one of " + String.join(", ", allowed),
                text -> Optional.of(text.strip().toLowerCase(Locale.ROOT)).filter(allowed::contains),
                null);
    }

    /** The same option, which takes {@code value} when it is not set. */
    public Option<T> withDefault(T value) {
        return new Option<>(name, description, expected, parser, value);
    }

    public String name() {
        return name;
    }

    public String description() {
        return description;
    }

    /** The values that it accepts, in words. */
    public String expected() {
        return expected;
    }

    public Optional<T> defaultValue() {
        return Optional.ofNullable(defaultValue);
    }

    /**
     * Reads a value as the user wrote it.
     *
     * @throws InputException if it is not one that {@link #expected()} describes
     */
    public T parse(String text) {
        try {
            return parser.apply(text).orElseThrow(() -> refusal(text));
        } catch (NumberFormatException e) {
            throw refusal(text);
        }
    }

    private InputException refusal(String text) {
        return new InputException("The option '" + name + "' is '" + text + "', but must be " + expected + ".");
    }
}

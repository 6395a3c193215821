package org.tpopt.api;

import java.util.List;

/**
 * One implementation of a service, found by name through {@link Providers}. A provider is stateless and thread-safe,
 * and its public constructor takes nothing and does nothing. Declare it both with {@code provides} in {@code
 * module-info.java} and under {@code META-INF/services}, so that it is found on a module path and on a class path.
 */
public interface Provider {
    /** Short, lower case and stable: model files store it. */
    String name();

    /** One line for {@code tpopt providers}. */
    String description();

    /** The options that it reads. */
    default List<Option<?>> options() {
        return List.of();
    }
}

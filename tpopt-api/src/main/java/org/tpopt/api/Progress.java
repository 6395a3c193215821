package org.tpopt.api;

/** Where long work says how far it is, and what it decided on the user's behalf. Safe to call from any thread. */
public interface Progress {
    /** One line for the user, such as how examples were aligned. */
    void note(String message);

    /** Starts a piece of work of {@code total} steps, or of unknown size if {@code total} is negative. */
    Task start(String name, long total);

    /** Says nothing. */
    static Progress silent() {
        return SilentProgress.INSTANCE;
    }

    /** A piece of work under way. */
    interface Task extends AutoCloseable {
        void advance(long steps);

        @Override
        void close();
    }
}

package org.tpopt.cli;

import java.io.IOException;

/** What a command does. Guice builds it, through a constructor that takes its flags and its parts. */
public interface Job {
    /** Does the work and returns the exit status. Bad input is an {@link org.tpopt.api.InputException}. */
    int run() throws IOException;
}

package org.tpopt.api;

/**
 * Something that the user supplied is wrong, and the user can put it right. The message names the file, the place and
 * the remedy. The command line prints it without a stack trace and exits with status 2.
 */
public final class InputException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public InputException(String message) {
        super(message);
    }

    public InputException(String message, Throwable cause) {
        super(message, cause);
    }
}

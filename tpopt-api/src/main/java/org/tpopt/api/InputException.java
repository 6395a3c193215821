package org.tpopt.api;

/**
 * Something that the user supplied is wrong, and the user can put it right. The message names the file, the place and
 * the remedy. It puts a setting's name between backquotes, as in `threshold`, and so an option with its value, as in
 * `layout=columns`. The command line spells those as its flags, prints no stack trace, and exits with status 2.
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

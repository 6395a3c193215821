package org.tpopt.scan.family.charts;

/** The examples lie so far apart that the family between them, which charts would cover, is nearly all guesswork. */
public final class TooSparseException extends RuntimeException {
    private static final long serialVersionUID = 1;
}

package org.tpopt.scan.model;

/** How a signal may differ from its template, apart from its time and its size. */
public enum Freedom {
    NONE("phase and sign are fixed"),
    SIGN("the sign is free"),
    PHASE("the phase is free");

    private final String words;

    Freedom(String words) {
        this.words = words;
    }

    /** The best correlation that it allows, from those with a template and with its quadrature. */
    public double best(double inPhase, double quadrature) {
        return switch (this) {
            case NONE -> inPhase;
            case SIGN -> Math.abs(inPhase);
            case PHASE -> Math.sqrt(inPhase * inPhase + quadrature * quadrature);
        };
    }

    /** The radians at which that is reached. */
    public double phase(double inPhase, double quadrature) {
        return switch (this) {
            case NONE -> 0;
            case SIGN -> inPhase < 0 ? Math.PI : 0;
            case PHASE -> Math.atan2(quadrature, inPhase);
        };
    }

    public String words() {
        return words;
    }
}

package org.tpopt.scan.marks;

/** How a signal may differ from its template, apart from its time and its size. */
enum PhaseFreedom {
    NONE("phase and sign are fixed", 1),
    SIGN("the sign is free", 2),
    PHASE("the phase is free", 3);

    private final String words;
    private final int trials;

    PhaseFreedom(String words, int trials) {
        this.words = words;
        this.trials = trials;
    }

    /** The best correlation that it allows, from those with a template and with its quadrature. */
    double best(double inPhase, double quadrature) {
        return switch (this) {
            case NONE -> inPhase;
            case SIGN -> Math.abs(inPhase);
            case PHASE -> Math.sqrt(inPhase * inPhase + quadrature * quadrature);
        };
    }

    /** The radians at which that is reached. */
    double phase(double inPhase, double quadrature) {
        return switch (this) {
            case NONE -> 0;
            case SIGN -> inPhase < 0 ? Math.PI : 0;
            case PHASE -> Math.atan2(quadrature, inPhase);
        };
    }

    /** About how many times as often noise passes a high threshold, for having this freedom. */
    int trials() {
        return trials;
    }

    String words() {
        return words;
    }
}

package org.tpopt.core.chart;

/** What a search reports as its score. */
public enum Score {
    /** The correlation with the recovered signal, for a family whose rival is other signals. */
    CORRELATION("correlation"),
    /** The log-likelihood ratio against noise, with an {@link OutlierModel} in the measured directions. */
    LIKELIHOOD("likelihood"),
    /** The same with a second term, for outliers in all of a sketch's coordinates. */
    SKETCH_LIKELIHOOD("sketch-likelihood");

    /** Its name in a model file. */
    final String stored;

    Score(String stored) {
        this.stored = stored;
    }
}

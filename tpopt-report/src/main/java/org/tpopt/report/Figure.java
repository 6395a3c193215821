package org.tpopt.report;

import java.util.List;

/**
 * A plot, as data.
 *
 * @param name its file's name, without the extension
 */
public record Figure(String name, String title, Axis x, Axis y, List<Series> series) {
    public record Axis(String label, boolean logarithmic) {
        public static Axis linear(String label) {
            return new Axis(label, false);
        }

        public static Axis log(String label) {
            return new Axis(label, true);
        }
    }

    /** How a series is drawn. */
    public enum Style {
        LINE,
        LINE_AND_POINTS,
        DASHES,
        /** Large hollow points, to set over another series. */
        CIRCLES,
        /** Small points, for clouds. */
        DOTS,
        /** Squares that tile the plot, for maps. */
        TILES
    }

    /**
     * One curve or cloud.
     *
     * @param name for the legend; empty to stay out of it
     * @param colour 0xRRGGBB, from {@link Colours}
     * @param errors the half-width of each point's bar; empty for none
     */
    public record Series(String name, Style style, int colour, double[] x, double[] y, double[] errors) {
        public static Series of(String name, Style style, int colour, double[] x, double[] y) {
            return new Series(name, style, colour, x, y, new double[0]);
        }
    }
}

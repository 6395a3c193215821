package org.tpopt.scan.dsp;

import org.tpopt.core.math.Arithmetic;

/** Moves, stretches and turns a short series whose band ends well under half its rate. Beyond its ends it is zero. */
public final class Warps {
    private static final SincInterpolator SINC = new SincInterpolator(1);

    private Warps() {}

    /** Its values at {@code count} places, a sample apart, from {@code first}. */
    public static float[] cut(float[] series, double first, int count) {
        if (Math.abs(first - Math.rint(first)) < 1e-9) {
            return range(series, (int) Math.rint(first), count);
        }
        int whole = (int) Math.floor(first);
        float[] taps = SINC.tapsAt(first - whole);
        float[] wide = range(series, whole + 1 - SINC.reach(), count + taps.length);
        float[] values = new float[count];
        // The sinc's ten taps are written out, which spares a loop for each value.
        for (int i = 0; i < count; i++) {
            values[i] = taps[0] * wide[i]
                    + taps[1] * wide[i + 1]
                    + taps[2] * wide[i + 2]
                    + taps[3] * wide[i + 3]
                    + taps[4] * wide[i + 4]
                    + (taps[5] * wide[i + 5]
                            + taps[6] * wide[i + 6]
                            + taps[7] * wide[i + 7]
                            + taps[8] * wide[i + 8]
                            + taps[9] * wide[i + 9]);
        }
        return values;
    }

    private static float[] range(float[] series, int first, int count) {
        float[] values = new float[count];
        int from = Math.max(0, first);
        int to = Math.min(series.length, first + count);
        if (to > from) {
            System.arraycopy(series, from, values, from - first, to - from);
        }
        return values;
    }

    /** The series made longer by a factor, about a place that stays where it is. */
    public static float[] stretched(float[] series, double factor, double fixed) {
        int reach = SINC.reach();
        float[] wide = range(series, -reach, series.length + 2 * reach);
        float[] values = new float[series.length];
        for (int i = 0; i < values.length; i++) {
            double place = fixed + (i - fixed) / factor;
            if (place >= 0 && place < series.length) {
                values[i] = Arithmetic.plain().dot(SINC.tapsAt(place), 0, wide, (int) place + 1, 2 * reach);
            }
        }
        return values;
    }

    /** The series with every phase ahead by some radians at sample 0, and every frequency higher by some cycles a sample. */
    public static float[] turned(float[] series, double radians, double cycles) {
        if (radians == 0 && cycles == 0) {
            return series;
        }
        float[] values = quadrature(series);
        int turn = SineTable.angle(cycles);
        for (int i = 0, angle = SineTable.angle(radians / (2 * Math.PI)); i < values.length; i++, angle += turn) {
            values[i] = series[i] * SineTable.cos(angle) + values[i] * SineTable.sin(angle);
        }
        return values;
    }

    /** The series with every phase a quarter turn ahead. It is scaled to make up for the tails that its length cuts off. */
    public static float[] quadrature(float[] series) {
        double[] turned = spectrum(series, RealFft.sizeFor(1.25 * series.length));
        for (int i = 0; i < turned.length; i += 2) {
            double re = turned[i];
            turned[i] = -turned[i + 1];
            turned[i + 1] = re;
        }
        RealFft.inverse(turned);
        double before = 0;
        double after = Double.MIN_NORMAL;
        for (int i = 0; i < series.length; i++) {
            before += (double) series[i] * series[i];
            after += turned[i] * turned[i];
        }
        double scale = Math.sqrt(before / after);
        float[] quadrature = new float[series.length];
        for (int i = 0; i < series.length; i++) {
            quadrature[i] = (float) (scale * turned[i]);
        }
        return quadrature;
    }

    /** As {@link RealFft} lays it out, of the series with zeros after it up to a size. */
    public static double[] spectrum(float[] series, int size) {
        double[] spectrum = new double[size];
        for (int i = 0; i < series.length; i++) {
            spectrum[i] = series[i];
        }
        RealFft.forward(spectrum);
        return spectrum;
    }

    /** Adds a multiple of a series to another, from a sample of that, as far as they overlap. */
    public static void add(double factor, float[] series, float[] sums, int first) {
        int from = Math.max(0, -first);
        int count = Math.min(series.length, sums.length - first) - from;
        Arithmetic.plain().addScaled((float) factor, series, from, sums, first + from, count);
    }

    public static float[] scaled(double factor, float[] series) {
        float[] scaled = new float[series.length];
        add(factor, series, scaled, 0);
        return scaled;
    }

    public static double energy(float[] series) {
        return Arithmetic.plain().energy(series, 0, series.length);
    }
}

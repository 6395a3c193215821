package org.tpopt.scan.dsp;

/**
 * Finds the peak of |z| between the samples of a periodic complex series that fills its band, where a sinc would need
 * very many taps. With r the series' autocorrelation, the taps a that give the value halfway with the least error solve
 *
 * <pre>sum_m r(m - n) a_m = r(1/2 - n)</pre>
 *
 * A parabola through the three largest of the samples and those values then gives the peak. Immutable.
 */
public final class PeakInterpolator {
    /** Where a peak is, in samples, and its |z|. */
    public record InterpolatedPeak(double place, double height) {}

    /** The samples on each side that a value is made of. */
    private static final int REACH = 4;

    /** The share of the variance that is taken for white noise, which keeps the taps of a narrow band small. */
    private static final double WHITE_SHARE = 3e-3;

    /** In samples. Four peaks in five are within this of a sample. */
    private static final double USUAL_OFFSET = 0.4;

    private final int size;
    private final double sampledShare;

    /** Plain complex, from sample {@code 1 - REACH}. They keep the series' variance. */
    private final float[] taps = new float[4 * REACH];

    /** Takes the variance in each of the first bins of a series of {@code size} samples, a power of two. */
    public PeakInterpolator(double[] powers, int size) {
        this.size = size;
        double[] usual = autocorrelation(powers, USUAL_OFFSET);
        sampledShare = Math.hypot(usual[0], usual[1]);
        int count = 2 * REACH;
        double[] column = new double[2 * count];
        double[] wanted = new double[2 * count];
        for (int n = 0; n < count; n++) {
            System.arraycopy(autocorrelation(powers, -n), 0, column, 2 * n, 2);
            System.arraycopy(autocorrelation(powers, REACH - 0.5 - n), 0, wanted, 2 * n, 2);
        }
        column[0] = 1 + WHITE_SHARE;
        column[1] = 0;
        float[] inverse = Toeplitz.invert(column);
        double variance = Double.MIN_NORMAL;
        for (int m = 0; m < 2 * count; m += 2) {
            for (int n = 0; n < 2 * count; n += 2) {
                int at = n * count + m;
                taps[m] += (float) (inverse[at] * wanted[n] - inverse[at + 1] * wanted[n + 1]);
                taps[m + 1] += (float) (inverse[at] * wanted[n + 1] + inverse[at + 1] * wanted[n]);
            }
            variance += taps[m] * wanted[m] + taps[m + 1] * wanted[m + 1];
        }
        for (int i = 0; i < taps.length; i++) {
            taps[i] = (float) (taps[i] / Math.sqrt(variance));
        }
    }

    private double[] autocorrelation(double[] powers, double lag) {
        int turn = SineTable.angle(lag / size);
        double total = Double.MIN_NORMAL;
        double re = 0;
        double im = 0;
        for (int k = 0; k < powers.length; k++) {
            total += powers[k];
            re += powers[k] * SineTable.cos(k * turn);
            im += powers[k] * SineTable.sin(k * turn);
        }
        return new double[] {re / total, im / total};
    }

    /** The share of its height that most peaks have at their nearest sample, or more. */
    public double sampledShare() {
        return sampledShare;
    }

    /** The peak beside a local maximum of one lane of a correlation. */
    public InterpolatedPeak near(AlignedCorrelator series, int point, int lane) {
        float left = halfway(series, point - 1, lane);
        float middle = series.power(point, lane);
        float right = halfway(series, point, lane);
        if (middle >= left && middle >= right) {
            return vertex(point, left, middle, right);
        }
        return left > right
                ? vertex(point - 0.5, series.power(point - 1, lane), left, middle)
                : vertex(point + 0.5, middle, right, series.power(point + 1, lane));
    }

    /** |z|^2 halfway from a point to the next. */
    private float halfway(AlignedCorrelator series, int point, int lane) {
        float re = 0;
        float im = 0;
        for (int m = 0; m < 2 * REACH; m++) {
            float sampleRe = series.re(point + 1 - REACH + m, lane);
            float sampleIm = series.im(point + 1 - REACH + m, lane);
            re += sampleRe * taps[2 * m] - sampleIm * taps[2 * m + 1];
            im += sampleRe * taps[2 * m + 1] + sampleIm * taps[2 * m];
        }
        return re * re + im * im;
    }

    /** Takes three values of |z|^2, half a sample apart, of which the middle one is the largest. */
    private static InterpolatedPeak vertex(double place, float before, float middle, float after) {
        float slope = (after - before) / 2;
        float shift = slope / Math.max(Float.MIN_NORMAL, 2 * middle - before - after);
        return new InterpolatedPeak(place + shift / 2, Math.sqrt(middle + slope * shift / 2));
    }
}

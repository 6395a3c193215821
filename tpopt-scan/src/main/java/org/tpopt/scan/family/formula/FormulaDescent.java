package org.tpopt.scan.family.formula;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.BoxedQuadratic;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrObjective;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplatePoint;

/**
 * Climbs from a peak of a stored template to the best member of the family, along the formula's derivatives. With H the
 * member's spectrum, D the data's, and c_j the derivative of H by each coordinate and by time, let
 *
 * <pre>z_j = &lt;c_j, D&gt;,   M_jk = &lt;c_j, c_k&gt;,   c_0 = H,   a = z_0 / M_00</pre>
 *
 * in the noise's inner product. The squared SNR at the best complex amplitude a is |z_0|^2 / M_00. Half its
 * gradient is g_j = Re(a* (z_j - a M_j0)), and the metric is G_jk = |a|^2 Re(M_jk - M_j0 M_0k / M_00). A step solves G s = g
 * within the box (Gauss-Newton), and is halved until the SNR rises. For one thread.
 */
final class FormulaDescent {
    private static final int MOST_STEPS = 20;
    private static final int MOST_HALVINGS = 5;

    /** Of the solver for a step. Parameters can be nearly degenerate, which slows it, and a sweep costs next to nothing. */
    private static final int SWEEPS = 500;

    /** A step that promises the squared SNR less than this is not taken. */
    private static final double CONVERGED_SQUARED_SNR = 0.01;

    private final FormulaFamily family;
    private final Formula formula;

    private final int template;
    private final SnrObjective objective;

    /** Where the descent is: in the box, and in the samples of the data. */
    private float[] place;

    private double sample;

    FormulaDescent(FormulaFamily family, Whitened data, SnrPeak start) {
        this.family = family;

        formula = family.formula;
        template = start.template();
        objective = new SnrObjective(family, Snippet.around(start, family, data));
        place = formula.place(family.parameters(template));

        sample = data.sample(start.time());
    }

    /** The peak at the top. */
    SnrPeak run() {
        int steps = 0;
        while (steps < MOST_STEPS && step()) {
            steps++;
        }

        return objective.measure(new TemplatePoint(template, place), sample);
    }

    /** Returns whether it moved. */
    private boolean step() {
        int d = place.length;
        float[] signal = spectrum(formula.signal(place), sample);
        float[][] slopes = Stream.concat(
                        Arrays.stream(formula.derivatives(place)).map(row -> spectrum(row, sample)),
                        Stream.of(byTime(signal)))
                .toArray(float[][]::new);
        double norm = product(signal, signal)[0];
        double[] a = Arrays.stream(withData(signal)).map(part -> part / norm).toArray();
        double squaredAmplitude = a[0] * a[0] + a[1] * a[1];
        double[][] along =
                Arrays.stream(slopes).map(slope -> product(slope, signal)).toArray(double[][]::new);
        double[] gradient = new double[d + 1];
        double[][] metric = new double[d + 1][d + 1];
        double[] least = new double[d + 1];
        double[] greatest = new double[d + 1];
        for (int j = 0; j <= d; j++) {
            double[] z = withData(slopes[j]);
            gradient[j] = a[0] * z[0] + a[1] * z[1] - squaredAmplitude * along[j][0];
            for (int k = 0; k <= d; k++) {
                metric[j][k] = squaredAmplitude
                        * (product(slopes[j], slopes[k])[0]
                                - (along[j][0] * along[k][0] + along[j][1] * along[k][1]) / norm);
            }
            least[j] = j < d ? -place[j] : Double.NEGATIVE_INFINITY;
            greatest[j] = j < d ? 1 - place[j] : Double.POSITIVE_INFINITY;
        }
        double[] step = new double[d + 1];
        BoxedQuadratic.minimise(metric, gradient, least, greatest, SWEEPS, step);
        double height = squaredAmplitude * norm;
        double promised = IntStream.rangeClosed(0, d)
                .mapToDouble(j -> gradient[j] * step[j])
                .sum();
        return promised > CONVERGED_SQUARED_SNR && moveAbove(height, step);
    }

    /** Takes the longest of a step's halvings at which |z_0|^2 / M_00 is above a height, and returns whether there was one. */
    private boolean moveAbove(double height, double[] step) {
        for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
            float[] tried = new float[place.length];
            for (int j = 0; j < tried.length; j++) {
                tried[j] = (float) Math.max(0, Math.min(1, place[j] + Math.scalb(step[j], -halvings)));
            }
            double triedSample = sample + Math.scalb(step[tried.length], -halvings);
            float[] signal = spectrum(formula.signal(tried), triedSample);
            double[] z = withData(signal);
            if ((z[0] * z[0] + z[1] * z[1]) / product(signal, signal)[0] > height) {
                place = tried;
                sample = triedSample;
                return true;
            }
        }
        return false;
    }

    /** On the snippet's bins, as plain complex, with the origin at a sample of the data. */
    private float[] spectrum(double[] samples, double at) {
        objective.render(family.waveform(samples), at);
        return Arrays.copyOf(objective.terms, 2 * objective.count());
    }

    /** The derivative of a spectrum by a delay in samples: -2 pi i f H. */
    private float[] byTime(float[] spectrum) {
        float[] slope = new float[spectrum.length];
        for (int i = 0; i < slope.length; i += 2) {
            float radians = (float) (2 * Math.PI * (objective.snippet.low + (i >> 1)) / objective.snippet.size);
            slope[i] = radians * spectrum[i + 1];
            slope[i + 1] = -radians * spectrum[i];
        }
        return slope;
    }

    /** Each bin of unit white noise has the variance size. */
    private double[] withData(float[] spectrum) {
        return conjugateSum(spectrum, objective.snippet.weighted, bin -> 2.0 / objective.snippet.size);
    }

    private double[] product(float[] one, float[] other) {
        float[] gains = objective.snippet.weights;
        return conjugateSum(one, other, bin -> 2.0 / objective.snippet.size * gains[bin] * gains[bin]);
    }

    /** The real and imaginary parts of sum(weight one* other). */
    private static double[] conjugateSum(float[] one, float[] other, IntToDoubleFunction weight) {
        double[] sum = new double[2];
        for (int i = 0; i < one.length; i += 2) {
            sum[0] += weight.applyAsDouble(i >> 1) * ((double) one[i] * other[i] + (double) one[i + 1] * other[i + 1]);
            sum[1] += weight.applyAsDouble(i >> 1) * ((double) one[i] * other[i + 1] - (double) one[i + 1] * other[i]);
        }
        return sum;
    }
}

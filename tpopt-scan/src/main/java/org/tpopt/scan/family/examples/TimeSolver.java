package org.tpopt.scan.family.examples;

import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.SnrObjective;

/**
 * The solver for time: Newton's method on log |z(t)|^2, where z(t) = sum(term(f) exp(2 pi i f t)). Near a true signal
 * that is a parabola, whose curvature is set by the variance of the template's frequency. Where the curvature that is
 * measured is less than that variance, the variance takes its place, so that a step always goes uphill. For one thread.
 */
final class TimeSolver {
    /** A bound for noise, where there may be no parabola. */
    private static final int NEWTON_STEPS = 6;

    /** A step under this fraction of the peak's width would gain the SNR two parts in 10,000. */
    private static final double CONVERGED_WIDTH_SHARE = 0.02;

    /** The real part, imaginary part and power of each group of bins. */
    private float[] groups = new float[0];

    /** The SNR of a template at its best phase and at the best time near {@code sample}. */
    TemplateGuess maximise(SnrObjective objective, int template, double sample) {
        objective.evaluate(template, sample);
        int size = objective.snippet.size;
        int group = Math.max(1, Math.min(16, objective.powers.length / 128));
        int used = sumGroups(objective, group);
        double energy = 0;
        double mean = 0;
        double squares = 0;
        for (int g = 0; g < used; g++) {
            energy += groups[3 * g + 2];
            mean += groups[3 * g + 2] * (double) g;
            squares += groups[3 * g + 2] * (double) g * g;
        }
        if (energy == 0) {
            return new TemplateGuess(template, sample, 0);
        }
        // Time is counted in radians that one group turns against the next.
        double variance = Math.max(0.25, squares / energy - (mean / energy) * (mean / energy));
        double width = 1 / Math.sqrt(variance);
        double angle = 0;
        double bestAngle = 0;
        double best = 0;
        double[] slopes = new double[3];
        for (int step = 0; step < NEWTON_STEPS; step++) {
            logSlopes(used, angle, slopes);
            if (slopes[0] > best) {
                best = slopes[0];
                bestAngle = angle;
            }
            double move = slopes[1] / Math.max(-slopes[2], variance);
            if (!(Math.abs(move) > CONVERGED_WIDTH_SHARE * width)) {
                break;
            }
            angle += Math.max(-width, Math.min(width, move));
        }
        return new TemplateGuess(
                template, sample + bestAngle * size / (2 * Math.PI * group), Math.sqrt(2 * best / (size * energy)));
    }

    /** A small change of time turns neighbouring bins alike, so they are summed once. Returns the groups' count. */
    private int sumGroups(SnrObjective objective, int group) {
        float[] terms = objective.terms;
        float[] powers = objective.powers;
        int count = objective.count();
        if (groups.length < 3 * (count / group + 1)) {
            groups = new float[3 * (count / group + 1)];
        }
        int used = 0;
        for (int k = 0; k < count; used++) {
            float re = 0;
            float im = 0;
            float power = 0;
            for (int end = Math.min(count, k + group); k < end; k++) {
                re += terms[2 * k];
                im += terms[2 * k + 1];
                power += powers[k];
            }
            groups[3 * used] = re;
            groups[3 * used + 1] = im;
            groups[3 * used + 2] = power;
        }
        return used;
    }

    /** Writes |z|^2 and the first two derivatives of its logarithm with respect to the angle. */
    private void logSlopes(int used, double angle, double[] out) {
        double re = 0;
        double im = 0;
        double firstRe = 0;
        double firstIm = 0;
        double secondRe = 0;
        double secondIm = 0;
        int turn = SineTable.angle(angle / (2 * Math.PI));
        for (int g = 0; g < used; g++) {
            float cos = SineTable.cos(g * turn);
            float sin = SineTable.sin(g * turn);
            double termRe = groups[3 * g] * cos - groups[3 * g + 1] * sin;
            double termIm = groups[3 * g] * sin + groups[3 * g + 1] * cos;
            re += termRe;
            im += termIm;
            firstRe -= g * termIm;
            firstIm += g * termRe;
            secondRe -= (double) g * g * termRe;
            secondIm -= (double) g * g * termIm;
        }
        out[0] = re * re + im * im;
        out[1] = 2 * (re * firstRe + im * firstIm) / out[0];
        out[2] = 2 * (firstRe * firstRe + firstIm * firstIm + re * secondRe + im * secondIm) / out[0] - out[1] * out[1];
    }
}

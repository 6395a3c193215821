package org.tpopt.scan.search;

import java.util.Arrays;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Circle;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.model.ScanModel;
import org.tpopt.scan.model.Template;
import org.tpopt.scan.model.Waveform;

/**
 * The spectrum of a short piece of whitened data, against which any template's SNR is exact, over the whole band and
 * at any time. The noise is white, so cutting it needs no window. For one thread, and reused by {@link #load}.
 */
final class Snippet {
    private static final int CHI_SQUARED_BINS = 16;
    private static final int NEWTON_STEPS = 6;

    private final ScanModel model;
    private final Whitened data;
    private final int size;
    private final double spacing;
    private final int low;
    private final float[] weights;
    private final double[] transform;

    /** From bin {@code low}: the data's spectrum times the whitening gain. */
    private final float[] weighted;

    /** From bin {@code low}: the last template, and then its product with the data. */
    private final float[] terms;

    private final float[] powers;
    private final float[] groups;
    private final int group;
    private int origin;
    private int count;

    Snippet(ScanModel model, Whitened data, int size) {
        this.model = model;
        this.data = data;
        this.size = size;
        spacing = data.rate() / size;
        float[] all = data.whitener().weights(spacing);
        low = Math.min(all.length - 1, (int) Math.ceil(data.whitener().band().low() / spacing));
        weights = Arrays.copyOfRange(all, low, all.length);
        transform = new double[size];
        weighted = new float[2 * weights.length];
        terms = new float[2 * weights.length];
        powers = new float[weights.length];
        group = Math.max(1, Math.min(16, weights.length / 128));
        groups = new float[3 * (weights.length / group + 1)];
    }

    /** The samples that hold a template, its neighbours and some of the whitening filter's ringing. */
    static int sizeFor(Template template, Whitened data) {
        return RealFft.sizeFor(
                1.1 * template.duration() * data.rate() + data.whitener().segment() / 8.0);
    }

    /** Takes the data around a template whose peak is at {@code sample}. */
    void load(Template template, double sample) {
        origin = (int) Math.round(sample + (template.after() - template.before()) * data.rate() / 2) - size / 2;
        float[] samples = data.samples();
        Arrays.fill(transform, 0);
        int end = Math.min(size, samples.length - origin);
        for (int i = Math.max(0, -origin); i < end; i++) {
            transform[i] = samples[origin + i];
        }
        RealFft.forward(transform);
        for (int k = 0; k < weights.length; k++) {
            weighted[2 * k] = (float) transform[2 * (low + k)] * weights[k];
            weighted[2 * k + 1] = (float) transform[2 * (low + k) + 1] * weights[k];
        }
    }

    /** The SNR of a template at its best phase and at the best time near {@code sample}. */
    Candidate optimise(int template, double sample) {
        multiply(template, sample);
        int used = sumGroups();
        double energy = 0;
        double mean = 0;
        double squares = 0;
        for (int g = 0; g < used; g++) {
            energy += groups[3 * g + 2];
            mean += groups[3 * g + 2] * (double) g;
            squares += groups[3 * g + 2] * (double) g * g;
        }
        if (energy == 0) {
            return new Candidate(template, sample, 0);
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
            if (!(Math.abs(move) > 0.02 * width)) {
                break;
            }
            angle += Math.max(-width, Math.min(width, move));
        }
        return new Candidate(
                template, sample + bestAngle * size / (2 * Math.PI * group), Math.sqrt(2 * best / (size * energy)));
    }

    /** Measures a template at exactly this time. */
    Trigger trigger(int template, double sample) {
        multiply(template, sample);
        double energy = 0;
        for (int k = 0; k < count; k++) {
            energy += powers[k];
        }
        double re = 0;
        double im = 0;
        double spread = 0;
        double passed = 0;
        int bins = 0;
        int wanted = Math.max(1, Math.min(CHI_SQUARED_BINS, count / 2));
        // Bins hold whole frequencies, so their shares of the power differ a little, and each is weighed by its own.
        for (int k = 0; k < count && passed < energy * (1 - 1e-6); bins++) {
            double goal = (energy - passed) / Math.max(1, wanted - bins);
            double share = 0;
            double binRe = 0;
            double binIm = 0;
            for (; k < count && share < goal; k++) {
                share += powers[k];
                binRe += terms[2 * k];
                binIm += terms[2 * k + 1];
            }
            passed += share;
            re += binRe;
            im += binIm;
            spread += (binRe * binRe + binIm * binIm) / share;
        }
        double squared = energy > 0 ? (re * re + im * im) / energy : 0;
        double gain = data.whitener().largestGain();
        return new Trigger(
                data.time(sample),
                template,
                Math.sqrt(2 * squared / size),
                Math.atan2(im, re),
                Math.max(0, 2 * (spread - squared) / size),
                bins,
                2 * data.rate() * spacing * gain * gain * energy);
    }

    /** The whitened template that a trigger stands for, in the samples from {@link #origin()}. */
    double[] recovered(Trigger trigger) {
        render(trigger.template(), data.sample(trigger.time()));
        double[] series = new double[size];
        double energy = Double.MIN_NORMAL;
        double cos = Math.cos(trigger.phase());
        double sin = Math.sin(trigger.phase());
        for (int k = 0; k < count; k++) {
            double re = terms[2 * k] * weights[k];
            double im = terms[2 * k + 1] * weights[k];
            series[2 * (low + k)] = re * cos - im * sin;
            series[2 * (low + k) + 1] = re * sin + im * cos;
            energy += re * re + im * im;
        }
        RealFft.inverse(series);
        double scale = trigger.snr() * Math.sqrt(size / (2 * energy));
        return Arrays.stream(series).map(value -> value * scale).toArray();
    }

    /** The data in the same samples, fading out above the frequency that has 97% of the template's power below it. */
    double[] inBand(Trigger trigger) {
        multiply(trigger.template(), data.sample(trigger.time()));
        double[] power = new double[Math.max(1, count)];
        Arrays.setAll(power, k -> powers[k]);
        double edge = low + Quantiles.index(power, 0.97) + 1.0;
        double[] series = new double[size];
        Arrays.setAll(series, i -> transform[i] / (1 + Math.pow((i >> 1) / (1.25 * edge), 16)));
        RealFft.inverse(series);
        return series;
    }

    /** The sample of the data at which the snippet starts. */
    int origin() {
        return origin;
    }

    private void render(int template, double sample) {
        Waveform waveform = model.waveform(template);
        count = Math.max(0, Math.min(weights.length, (int) (waveform.highest() / spacing) + 1 - low));
        waveform.render(low * spacing, spacing, count, (sample - origin) / data.rate(), terms);
    }

    private void multiply(int template, double sample) {
        render(template, sample);
        for (int k = 0; k < count; k++) {
            float re = terms[2 * k];
            float im = terms[2 * k + 1];
            terms[2 * k] = weighted[2 * k] * re + weighted[2 * k + 1] * im;
            terms[2 * k + 1] = weighted[2 * k + 1] * re - weighted[2 * k] * im;
            powers[k] = (re * re + im * im) * weights[k] * weights[k];
        }
    }

    /** A small change of time turns neighbouring bins alike, so they are summed once. Returns the groups' count. */
    private int sumGroups() {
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
        int turn = Circle.angle(angle / (2 * Math.PI));
        for (int g = 0; g < used; g++) {
            float cos = Circle.cos(g * turn);
            float sin = Circle.sin(g * turn);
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

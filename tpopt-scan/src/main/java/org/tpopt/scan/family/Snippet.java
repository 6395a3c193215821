package org.tpopt.scan.family;

import java.util.Arrays;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.RealFft;

/**
 * The spectrum of a short piece of whitened data, against which any template's SNR is exact, over the whole band and
 * at any time. The noise is white, so cutting it needs no window. For one thread, and reused by {@link #load}.
 */
public final class Snippet {
    final Whitened data;

    /** Samples in the piece. */
    public final int size;

    /** Hertz in a bin. */
    public final double spacing;

    /** The first bin of the band, from which {@link #weights} and {@link #weighted} count. */
    public final int low;

    /** The whitening gain. */
    public final float[] weights;

    /** The piece's whole spectrum, as {@link RealFft} lays it out. */
    public final double[] transform;

    /** That spectrum times the gain, as real and imaginary parts in turn. */
    public final float[] weighted;

    private int origin;

    public Snippet(Whitened data, int size) {
        this.data = data;
        this.size = size;
        spacing = data.rate() / size;
        float[] all = data.whitener().weights(spacing);
        low = Math.min(all.length - 1, (int) Math.ceil(data.whitener().band().low() / spacing));
        weights = Arrays.copyOfRange(all, low, all.length);
        transform = new double[size];
        weighted = new float[2 * weights.length];
    }

    /** The data around a peak, with room for its template. */
    public static Snippet around(SnrPeak peak, TemplateFamily family, Whitened data) {
        Template template = family.templates().get(peak.template());
        Snippet snippet = new Snippet(data, sizeFor(template, data));
        snippet.load(template, data.sample(peak.time()));
        return snippet;
    }

    /** The samples that hold a template, its neighbours and some of the whitening filter's tails. */
    public static int sizeFor(Template template, Whitened data) {
        return RealFft.sizeFor(
                1.1 * template.duration() * data.rate() + data.whitener().segment() / 8.0);
    }

    /** Takes the data around a template whose peak is at {@code sample}. */
    public void load(Template template, double sample) {
        centreOn(sample + (template.after() - template.before()) * data.rate() / 2);
    }

    /** Takes the data around a sample. */
    public void centreOn(double sample) {
        origin = (int) Math.round(sample) - size / 2;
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

    /** The sample of the data at which the snippet starts. */
    public int origin() {
        return origin;
    }
}

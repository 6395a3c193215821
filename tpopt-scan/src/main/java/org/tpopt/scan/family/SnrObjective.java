package org.tpopt.scan.family;

import org.tpopt.scan.data.Whitened;

/**
 * The objective: the complex SNR of a template at a time. With D the snippet's spectrum, w the whitening gain and H the
 * template moved to that time, it is
 *
 * <pre>z = sqrt(2 / size) sum(D w H*) / sqrt(sum |w H|^2)</pre>
 *
 * whose modulus is the SNR at the best phase. For one thread: {@link #evaluate} overwrites the terms.
 */
public final class SnrObjective {
    public final Snippet snippet;

    /** D w H* in each bin of the band, as real and imaginary parts in turn. */
    public final float[] terms;

    /** |w H|^2 in each. */
    public final float[] powers;

    private final TemplateFamily model;
    private int count;

    public SnrObjective(TemplateFamily model, Snippet snippet) {
        this.model = model;
        this.snippet = snippet;
        terms = new float[snippet.weighted.length];
        powers = new float[snippet.weights.length];
    }

    /** The bins that the last template reached. */
    public int count() {
        return count;
    }

    /** Fills the terms for a template whose peak is at {@code sample} of the data. */
    public void evaluate(int template, double sample) {
        evaluate(model.waveform(template), sample);
    }

    public void evaluate(Waveform waveform, double sample) {
        render(waveform, sample);
        float[] weighted = snippet.weighted;
        float[] weights = snippet.weights;
        for (int k = 0; k < count; k++) {
            float re = terms[2 * k];
            float im = terms[2 * k + 1];
            terms[2 * k] = weighted[2 * k] * re + weighted[2 * k + 1] * im;
            terms[2 * k + 1] = weighted[2 * k + 1] * re - weighted[2 * k] * im;
            powers[k] = (re * re + im * im) * weights[k] * weights[k];
        }
    }

    /** Leaves H itself in the terms. */
    public void render(Waveform waveform, double sample) {
        double spacing = snippet.spacing;
        count = Math.max(0, Math.min(powers.length, (int) (waveform.highest() / spacing) + 1 - snippet.low));
        waveform.render(
                snippet.low * spacing, spacing, count, (sample - snippet.origin()) / snippet.data.rate(), terms);
    }

    /** Measures a member at exactly this time. */
    public SnrPeak measure(TemplatePoint point, double sample) {
        evaluate(model.waveform(point), sample);
        Whitened data = snippet.data;
        return ChiSquared.of(terms, powers, count)
                .peak(data.time(sample), point, snippet.size, data.whitener().sigmaScale(snippet.spacing));
    }
}

package org.tpopt.scan.data;

import java.util.Locale;
import org.tpopt.api.InputException;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.RealFft;

/**
 * The sizes at which one model searches recordings of one rate. The recording is halved in rate while that holds the
 * model's band, and the templates are sampled to suit it, so no ratio of rates is awkward.
 *
 * @param halvings how often the recording's rate is halved
 * @param rate samples a second after that; all sizes count these samples
 * @param segment samples in a segment of the spectrum's estimate, and in the whitening filter, if data are plenty
 * @param margin samples that a span reads beyond each of its ends
 */
public record SpanLayout(int halvings, double rate, Band band, int segment, int margin) {
    /** The fraction of a rate below which the halving filter, like most recorders' own, changes nothing. */
    private static final double PASSBAND = 0.44;

    /** The fewest samples in a segment, so that a family of brief signals still has some bins in its band. */
    private static final int SHORTEST_SEGMENT = 256;

    /** Cycles at the top of the band that resolve any line well enough: rounded up, 4 s for the default model. */
    private static final int SEGMENT_CYCLES = 1260;

    /** With their overlap, 255 segments, whose median has a standard error near 0.1 in each bin. */
    private static final int SEGMENTS_IN_SPAN = 128;

    /** The fewest samples in a span, so that its search outweighs the cost of a task. */
    private static final int SHORTEST_SPAN = 1 << 17;

    /** Lengths of a segment in the data below which a shorter segment gives the better spectrum. */
    private static final int PLENTIFUL_SEGMENTS = 15;

    /** Lengths of the shortest segment that give any usable PSD: with their overlap, a median of 15. */
    private static final int FEWEST_SEGMENTS = 8;

    public static SpanLayout of(SignalTraits model, double inputRate, String origin) {
        int halvings = 0;
        double rate = inputRate;
        while (PASSBAND * rate / 2 >= model.band().high()) {
            halvings++;
            rate /= 2;
        }
        Band band = model.band().upTo(PASSBAND * rate);
        if (band.high()
                < model.band().low() + (model.band().high() - model.band().low()) / 8) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has %s samples a second, too few for a model that searches %.4g to %.4g Hz."
                            + " Check `rate` and `model`.",
                    origin,
                    inputRate,
                    model.band().low(),
                    model.band().high()));
        }
        double seconds = Math.min(
                model.longestSegmentSeconds(), SEGMENT_CYCLES / model.band().high());
        int segment = Math.max(SHORTEST_SEGMENT, RealFft.sizeFor(seconds * rate));
        int margin = segment + (int) Math.ceil((model.longestSeconds() + 2 * model.clusterWindow()) * rate);
        return new SpanLayout(halvings, rate, band, segment, margin);
    }

    /** The most samples that one span searches with one spectrum. */
    public int span() {
        return Math.max(Math.max(SHORTEST_SPAN, SEGMENTS_IN_SPAN * segment), 8 * margin);
    }

    /** The fewest samples that can be whitened. */
    public int shortest() {
        return FEWEST_SEGMENTS * segment / 4;
    }

    public double shortestSeconds() {
        return shortest() / rate;
    }

    /** The hertz that hold a few bins of even the shortest segment. */
    public double narrowestBand() {
        return 16 * rate / segment;
    }

    /** The segment for a span that has {@code samples} usable samples. */
    int segmentFor(int samples) {
        int chosen = segment;
        while (chosen > segment / 4 && samples < PLENTIFUL_SEGMENTS * chosen) {
            chosen /= 2;
        }
        return chosen;
    }
}

package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Harmonic;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;

/**
 * Templates with all their harmonics, on the coarse bins. As in {@link RatioFilters}, each harmonic is divided by the phase R of the
 * same harmonic of the template that is being followed. Harmonic 0 is the dominant one. For one thread.
 */
final class HarmonicFilters {
    /** The harmonics, with the dominant one. */
    final int count;

    /** The followed template's harmonics beside the dominant one, at an amplitude of 1. */
    final List<Waveform> allPasses;

    private final BinnedFamily family;
    private final double[][] references;

    /** For harmonics j and k under it, the mean of R_j* R_k over each bin, as plain complex. */
    private final float[][][] beats;

    /** Empty if the followed template has only its dominant harmonic. */
    static Optional<HarmonicFilters> of(BinnedFamily family, TemplatePoint followed) {
        List<Harmonic> others = family.harmonics(followed);
        return others.isEmpty() ? Optional.empty() : Optional.of(new HarmonicFilters(family, followed, others));
    }

    private HarmonicFilters(BinnedFamily family, TemplatePoint followed, List<Harmonic> others) {
        this.family = family;

        count = 1 + others.size();
        allPasses =
                family.model.harmonics(followed).stream().map(Waveform::allPass).toList();
        references = new double[count][];
        Arrays.setAll(
                references,
                j -> j == 0 ? family.phase(followed) : others.get(j - 1).phase());
        beats = new float[count][count][];
        for (int j = 1; j < count; j++) {
            for (int k = 0; k < j; k++) {
                beats[j][k] = beat(references[j], references[k]);
            }
        }
    }

    /** A phase that turns evenly by 2 a across a bin has the mean sin(a) / a there.  */
    private float[] beat(double[] one, double[] other) {
        double[] hertz = family.bins.grid.hertz();
        double[] edges = family.bins.edges;
        float[] beat = new float[2 * hertz.length];
        for (int b = 0; b < hertz.length; b++) {
            int below = Math.max(0, b - 1);
            int above = Math.min(hertz.length - 1, b + 1);
            double slope = (other[above] - one[above] - other[below] + one[below]) / (hertz[above] - hertz[below]);
            double half = Math.abs(slope) * (edges[b + 1] - edges[b]) / 2;
            float mean = half < 1e-3 ? 1 : (float) (Math.sin(half) / half);
            int angle = SineTable.angle((other[b] - one[b]) / (2 * Math.PI));
            beat[2 * b] = mean * SineTable.cos(angle);
            beat[2 * b + 1] = mean * SineTable.sin(angle);
        }
        return beat;
    }

    /** One template's filters F. Those of harmonics that it lacks are 0. */
    final class WholeTemplate {
        final CommonTemplate template;
        final float[][] filters = new float[count][];

        /** The bins' weights in some instrument, and the inner products there. */
        private final IdentityHashMap<double[], double[][]> grams = new IdentityHashMap<>(4);

        WholeTemplate(CommonTemplate template) {
            this.template = template;
            TemplatePoint point = template.point();
            List<Harmonic> all = new ArrayList<>(family.harmonics(point));
            all.add(0, new Harmonic(1, family.templates.get(point.template()).amplitude(), family.phase(point)));
            double[] hertz = family.bins.grid.hertz();
            Arrays.setAll(
                    filters,
                    j -> j < all.size()
                            ? RatioFilters.ratio(all.get(j), references[j], hertz, template.delay())
                            : new float[2 * hertz.length]);
        }

        /** For each harmonic j, its inner product sum(weight (F_j R_j)* F_k R_k) with each k, as plain complex. */
        double[][] gram(double[] weights) {
            return grams.computeIfAbsent(weights, unused -> {
                double[][] gram = new double[count][2 * count];
                for (int j = 0; j < count; j++) {
                    float[] own = filters[j];
                    for (int b = 0; b < weights.length; b++) {
                        gram[j][2 * j] += weights[b] * (own[2 * b] * own[2 * b] + own[2 * b + 1] * own[2 * b + 1]);
                    }
                    for (int k = 0; k < j; k++) {
                        float[] products = products(j, k);
                        double re = 0;
                        double im = 0;
                        for (int b = 0; b < weights.length; b++) {
                            re += weights[b] * products[2 * b];
                            im += weights[b] * products[2 * b + 1];
                        }
                        gram[j][2 * k] = re;
                        gram[j][2 * k + 1] = im;
                        gram[k][2 * j] = re;
                        gram[k][2 * j + 1] = -im;
                    }
                }
                return gram;
            });
        }

        /** The mean of (F_j R_j)* F_k R_k over each bin, for k under j. */
        float[] products(int j, int k) {
            float[] one = filters[j];
            float[] other = filters[k];
            float[] beat = beats[j][k];
            float[] products = new float[beat.length];
            for (int i = 0; i < products.length; i += 2) {
                float re = one[i] * other[i] + one[i + 1] * other[i + 1];
                float im = one[i] * other[i + 1] - one[i + 1] * other[i];
                products[i] = re * beat[i] - im * beat[i + 1];
                products[i + 1] = re * beat[i + 1] + im * beat[i];
            }
            return products;
        }
    }
}

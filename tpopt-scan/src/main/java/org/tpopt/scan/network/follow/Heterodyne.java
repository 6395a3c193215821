package org.tpopt.scan.network.follow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.LongFft;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.dsp.SineTable;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.ChiSquared;
import org.tpopt.scan.family.CoarseBins;
import org.tpopt.scan.family.CommonTemplate;
import org.tpopt.scan.family.Snippet;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.Template;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.family.Waveform;

/**
 * A stretch of one instrument's data, with the phase of the template that is being followed taken out. Around any time
 * in it, a few coarse bins u then give the SNR of every like template, whose filter there is F, at any small delay t:
 *
 * <pre>z = sqrt(2 / size) sum(u F* exp(2 pi i f t)) / sqrt(sum |w F|^2)</pre>
 *
 * For one thread.
 */
final class Heterodyne {
    /** The fewest fine bins in a coarse one, which keeps their mean frequency near its middle. */
    private static final int FINE_BINS = 8;

    private final BinnedFamily family;
    private final Whitened data;
    private final LiveTime live;
    private final Lanes lanes;
    private final Snippet snippet;
    private final int[] edges;
    private final double sigmaScale;

    /** D w R* in each fine bin, as plain complex, for the all-pass filter R. */
    private final float[] product;

    /** The same for the other harmonics, once they are needed. */
    private final List<float[]> harmonicProducts = new ArrayList<>();

    /** The sum of w^2 in each coarse bin. */
    private final double[] powers;

    /** The seconds by which each edge's frequency comes before the peak. */
    private final double[] leads;

    /** Room for the coarse bins u as points, and for the terms u F* of a pack of templates. */
    private final float[] inEveryLane;

    private final float[] packTerms;

    /** Serves peaks at the given times. */
    Heterodyne(BinnedFamily family, Whitened data, LiveTime live, Lanes lanes, TemplatePoint followed, Interval times) {
        this.family = family;
        this.data = data;
        this.live = live;
        this.lanes = lanes;
        Template extent = family.model.templates().get(followed.template());
        // Room for longer neighbours, and for the whitening gain's own response.
        double spare = 2 * family.model.signalWindow() + data.whitener().spread();
        double seconds = Math.max(
                times.length() + extent.duration() + spare, FINE_BINS / (family.bins.edges[1] - family.bins.edges[0]));
        snippet = new Snippet(data, RealFft.sizeFor(Math.max(LongFft.LEAST_SIZE, seconds * data.rate())));
        snippet.centreOn(data.sample((times.start() - extent.before() + times.end() + extent.after()) / 2));
        sigmaScale = data.whitener().sigmaScale(snippet.spacing);
        edges = family.bins.fineEdges(snippet.low, snippet.weights.length, snippet.spacing);
        powers = family.bins.sums(snippet.weights, snippet.low, snippet.spacing);
        inEveryLane = new float[powers.length * Lanes.POINT];
        packTerms = new float[inEveryLane.length];
        Waveform allPass = family.model.waveform(followed).allPass();
        product = product(allPass);
        leads = allPass.leadsAt(family.bins.edges);
        Arrays.setAll(leads, b -> Math.max(-extent.after(), Math.min(extent.before(), leads[b])));
    }

    private float[] product(Waveform allPass) {
        float[] values = new float[snippet.weighted.length];
        allPass.render(snippet.low * snippet.spacing, snippet.spacing, snippet.weights.length, 0, values);
        for (int i = 0; i < values.length; i += 2) {
            timesConjugate(snippet.weighted, i, values[i], values[i + 1], values);
        }
        return values;
    }

    /** The coarse bins for peaks near one time. */
    final class BinnedData {
        final double time;
        private final float[] binned;

        /** The powers, each times the share of its bin's time that has data, by stationary phase. */
        private final double[] present;

        /** The bins of every harmonic, once they are needed. */
        private final List<float[]> harmonics = new ArrayList<>();

        private BinnedData(double time) {
            this.time = time;
            binned = bin(product, time);
            double[] shared = new double[powers.length];
            Arrays.setAll(
                    shared,
                    b -> powers[b] * live.share(data.sample(time - leads[b]), data.sample(time - leads[b + 1])));
            // Inner products are kept by the identity of their weights, and most times have all their data.
            present = Arrays.equals(shared, powers) ? powers : shared;
        }

        /** The SNRs of all the templates. */
        SnrSeries series(RatioFilters templates, int reach) {
            int count = templates.filters.length;
            double[] sigmaSquared = new double[count];
            float[] scales = new float[count];
            for (int k = 0; k < count; k++) {
                // The points of one chart share its amplitude.
                boolean same = k > 0 && templates.amplitudes[k] == templates.amplitudes[k - 1];
                sigmaSquared[k] = same
                        ? sigmaSquared[k - 1]
                        : sigmaScale * CoarseBins.sigmaSquared(templates.amplitudes[k], present);
                scales[k] =
                        sigmaSquared[k] > 0 ? (float) Math.sqrt(2 * sigmaScale / (snippet.size * sigmaSquared[k])) : 0;
            }
            float[][] values = new float[count][2 * (2 * reach + 1)];
            for (int i = 0; i < binned.length; i++) {
                Arrays.fill(inEveryLane, i * Lanes.WIDTH, (i + 1) * Lanes.WIDTH, binned[i]);
            }
            float[][] turns =
                    IntStream.rangeClosed(0, reach).mapToObj(family.bins::turns).toArray(float[][]::new);
            float[] sums = new float[2 * Lanes.POINT];
            for (int first = 0; first < count; first += Lanes.WIDTH) {
                lanes.timesConjugate(inEveryLane, templates.packs[first / Lanes.WIDTH], packTerms);
                // The turns of a lag and of its opposite are conjugates, so the two sums share their products.
                for (int lag = 0; lag <= reach; lag++) {
                    lanes.sumsBothWays(packTerms, turns[lag], sums);
                    for (int k = first, lane = 0; k < Math.min(count, first + Lanes.WIDTH); k++, lane++) {
                        values[k][2 * (reach + lag)] = scales[k] * sums[lane];
                        values[k][2 * (reach + lag) + 1] = scales[k] * sums[Lanes.WIDTH + lane];
                        values[k][2 * (reach - lag)] = scales[k] * sums[Lanes.POINT + lane];
                        values[k][2 * (reach - lag) + 1] = scales[k] * sums[Lanes.POINT + Lanes.WIDTH + lane];
                    }
                }
            }
            return new SnrSeries(reach, values, sigmaSquared);
        }

        /** The SNR and the chi-squared of one of the templates at one lag. */
        SnrPeak measure(RatioFilters templates, int template, int lag) {
            return peak(terms(templates.filters[template], lag), templates.templates.get(template), lag);
        }

        /** What the data say of a template's harmonics at one lag. */
        HarmonicMatch match(HarmonicFilters filters, HarmonicFilters.WholeTemplate template, int lag) {
            double[][] gram = template.gram(present);
            double scale = gram[0][0] > 0 ? Math.sqrt(2 / (snippet.size * gram[0][0])) : 0;
            float[] turns = family.bins.turns(lag);
            double[] snrs = new double[2 * filters.count];
            for (int j = 0; j < filters.count; j++) {
                float[] bins = harmonics(filters).get(j);
                float[] filter = template.filters[j];
                float sumRe = 0;
                float sumIm = 0;
                for (int i = 0; i < bins.length; i += 2) {
                    float re = bins[i] * filter[i] + bins[i + 1] * filter[i + 1];
                    float im = bins[i + 1] * filter[i] - bins[i] * filter[i + 1];
                    sumRe += re * turns[i] - im * turns[i + 1];
                    sumIm += re * turns[i + 1] + im * turns[i];
                }
                snrs[2 * j] = scale * sumRe;
                snrs[2 * j + 1] = scale * sumIm;
            }
            return HarmonicMatch.of(snrs, gram);
        }

        /**
         * A peak of these data, with the whole waveform that fits them best.
         *
         * @param gain of its other harmonics, before they are doubted
         */
        SnrPeak withWhole(
                SnrPeak peak, HarmonicFilters.WholeTemplate whole, int lag, HarmonicMatch.Marginal fit, double gain) {
            return peak.withWhole(
                    measureWithout(whole, fit.ratios(), lag),
                    fit.snr(),
                    gain,
                    GlitchTests.trustInHarmonics(peak, fit.snr(), data));
        }

        /** A peak whose chi-squared is that of the data without a template's other harmonics, at these ratios to the dominant one. */
        private SnrPeak measureWithout(HarmonicFilters.WholeTemplate whole, double[] ratios, int lag) {
            float[] terms = terms(whole.filters[0], lag);
            double energy = whole.gram(present)[0][0] + Double.MIN_NORMAL;
            double re = 0;
            double im = 0;
            for (int i = 0; i < terms.length; i += 2) {
                re += terms[i] / energy;
                im += terms[i + 1] / energy;
            }
            for (int j = 0; j < ratios.length; j += 2) {
                float[] products = whole.products(1 + j / 2, 0);
                double sizeRe = re * ratios[j] - im * ratios[j + 1];
                double sizeIm = re * ratios[j + 1] + im * ratios[j];
                for (int b = 0, i = 0; b < present.length; b++, i += 2) {
                    terms[i] -= (float) (present[b] * (sizeRe * products[i] + sizeIm * products[i + 1]));
                    terms[i + 1] -= (float) (present[b] * (sizeIm * products[i] - sizeRe * products[i + 1]));
                }
            }
            return peak(terms, whole.template, lag);
        }

        private List<float[]> harmonics(HarmonicFilters filters) {
            if (harmonicProducts.isEmpty()) {
                filters.allPasses.forEach(allPass -> harmonicProducts.add(product(allPass)));
            }
            if (harmonics.isEmpty()) {
                harmonics.add(binned);
                harmonicProducts.forEach(one -> harmonics.add(bin(one, time)));
            }
            return harmonics;
        }

        private float[] terms(float[] filter, int lag) {
            float[] terms = new float[binned.length];
            float[] back = family.bins.turns(-lag);
            for (int i = 0; i < terms.length; i += 2) {
                timesConjugate(binned, i, back[i], back[i + 1], terms);
                timesConjugate(terms, i, filter[i], filter[i + 1], terms);
            }
            return terms;
        }

        private SnrPeak peak(float[] terms, CommonTemplate common, int lag) {
            double[] amplitude = family.templates.get(common.point().template()).amplitude();
            float[] weighted = new float[present.length];
            for (int b = 0; b < present.length; b++) {
                weighted[b] = (float) (present[b] * amplitude[b] * amplitude[b]);
            }
            return ChiSquared.of(terms, weighted, weighted.length)
                    .peak(time + lag * family.bins.lag + common.delay(), common.point(), snippet.size, sigmaScale);
        }
    }

    BinnedData at(double time) {
        return new BinnedData(time);
    }

    /** How one filter responds at every time. */
    final class Envelope {
        /** |z|^2 at each sample, over its mean in noise. */
        private final double[] powers;

        private Envelope(double[] powers) {
            this.powers = powers;
        }

        /** The time of the largest response among some times. */
        double peak(double middle, double halfWidth) {
            int best = place(middle);
            for (int i = place(middle - halfWidth), last = place(middle + halfWidth); i <= last; i++) {
                best = powers[i] > powers[best] ? i : best;
            }
            return data.time(snippet.origin() + best);
        }

        double at(double time) {
            return powers[place(time)];
        }

        private int place(double time) {
            return (int) Math.max(0, Math.min(powers.length - 1, Math.rint(data.sample(time) - snippet.origin())));
        }
    }

    /** Takes a filter on the coarse bins, as plain complex. */
    Envelope envelope(float[] filter) {
        float[] series = new float[2 * snippet.size];
        double energy = Double.MIN_NORMAL;
        for (int b = 0; b < powers.length; b++) {
            float re = filter[2 * b];
            float im = filter[2 * b + 1];
            energy += powers[b] * ((double) re * re + (double) im * im);
            for (int i = 2 * edges[b], at = 2 * snippet.low + i; i < 2 * edges[b + 1]; i += 2, at += 2) {
                series[at] = product[i] * re + product[i + 1] * im;
                series[at + 1] = product[i + 1] * re - product[i] * im;
            }
        }
        new LongFft(lanes, snippet.size).inverse(series);
        double scale = 1 / (snippet.size * energy);
        double[] squares = new double[snippet.size];
        for (int i = 0, at = 0; i < squares.length; i++, at += 2) {
            squares[i] = scale * ((double) series[at] * series[at] + (double) series[at + 1] * series[at + 1]);
        }
        return new Envelope(squares);
    }

    private float[] bin(float[] product, double time) {
        double turns = (data.sample(time) - snippet.origin()) / snippet.size;
        int turn = SineTable.angle(turns);
        float[] binned = new float[2 * powers.length];
        for (int b = 0; b < powers.length; b++) {
            int angle = SineTable.angle(turns * (snippet.low + edges[b]));
            float re = 0;
            float im = 0;
            for (int i = 2 * edges[b], end = 2 * edges[b + 1]; i < end; i += 2, angle += turn) {
                re += product[i] * SineTable.cos(angle) - product[i + 1] * SineTable.sin(angle);
                im += product[i] * SineTable.sin(angle) + product[i + 1] * SineTable.cos(angle);
            }
            binned[2 * b] = re;
            binned[2 * b + 1] = im;
        }
        return binned;
    }

    private static void timesConjugate(float[] values, int i, float re, float im, float[] out) {
        float real = values[i] * re + values[i + 1] * im;
        out[i + 1] = values[i + 1] * re - values[i] * im;
        out[i] = real;
    }
}

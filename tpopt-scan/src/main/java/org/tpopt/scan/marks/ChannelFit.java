package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.tpopt.core.math.Arithmetic;
import org.tpopt.scan.dsp.Cholesky;
import org.tpopt.scan.dsp.Quantiles;

/**
 * Fits a template to several channels: its time, its phase if that is free, its coordinates, and one amplitude a. A channel's noise is
 * known only roughly, since a burst may fill any one window, so its likelihood is Student's:
 *
 * <pre>L = (n + m) / 2 log((m v + |x|^2) / (m v + |x - a t|^2))</pre>
 *
 * with n degrees of freedom in the window, and the noise v at the time counting as m more. For a faint signal, L is half
 * the squared SNR. For a loud transient it depends on the correlation alone, so one that is unlike the template ranks low.
 *
 * <p>The template t = m + J y is linear in its coordinates y, so one Newton step along the Jacobian J finds the best. They are
 * then summed over their standard normal prior, by Laplace's rule, which makes a chart pay for its freedom. For one thread.
 */
final class ChannelFit {

    /**
     * The m of the scaled inverse chi-squared prior on a channel's noise variance. A larger m trusts the measured noise
     * more, and so ranks a burst higher. It was chosen, as this search's other constants were, with MIT-BIH records 106
     * and 208 in view.
     */
    private static final double PRIOR_DEGREES_OF_FREEDOM = 16;

    /**
     * The m where the amplitude is bounded. That keeps bursts out already, and a larger m ranks an unmarked shape
     * higher.
     */
    private static final double BOUNDED_PRIOR_DEGREES_OF_FREEDOM = 32;

    /** How many channels' own amplitudes the fit starts from, the loudest first. */
    private static final int AMPLITUDE_STARTS = 2;

    /** Under this SNR a channel's own amplitude is mostly noise, and is no start. */
    private static final double LEAST_START_SNR = 3;

    /** Nor is one within this share of the best so far, since it would end there. */
    private static final double SAME_START_SHARE = 0.1;

    /** The least log likelihood ratio that one channel adds: it may be faulty, or see this signal otherwise. */
    private static final double LEAST_CHANNEL_LOG_RATIO = -4;

    /** The samples that the fit may move from the anchor's response: a cycle at the top of the band. */
    private static final int MOST_STEPS = 4;

    /** Rounds of the amplitude's weighted mean. Its weights change little after the first. */
    private static final int REWEIGHTINGS = 3;

    /** Newton's steps in the coordinates. The second corrects the amplitude and the channels' weights that the first assumed. */
    private static final int COORDINATE_STEPS = 2;

    /** The log likelihood that a station pays for a lag of its own: about that of the best of some cycles by chance. */
    private static final double LAG_COST = 4;

    /** Lags are sought only for a fit that reaches this share of the threshold without them. */
    private static final double LAGGED_SHARE = 0.7;

    private final ConditionedChannels data;
    private final MarkedModel model;
    private final MatchCriteria criteria;
    private final double trust;
    private final List<String> stations;

    /** That of the template that is being fitted. */
    private Variety variety = Variety.NONE;

    /** One window's part. */
    private final class Term {
        final ChannelData channel;
        final TemplateWindow window;
        final double noise;

        /** Of freedom: n. */
        final double degrees;

        /** The products with the mean, and with its quadrature, a sample before the template's start, at it and after it. */
        final double[] inPhase = new double[3];

        final double[] across = new double[3];

        /** The data's product with each of the basis. */
        final double[] products;

        /** Where the template starts for this window. */
        double place;

        /** &lt;x, t&gt;, &lt;t, t&gt; and &lt;x, x&gt;. */
        double product;

        double energy;
        double power;

        Term(ChannelData channel, TemplateWindow window, double noise) {
            this.channel = channel;
            this.window = window;
            this.noise = noise;
            degrees = window.length() * channel.filter().share();
            products = new double[window.basis().length];
        }

        double dot(float[] series, int start) {
            return Arithmetic.plain().dot(series, 0, channel.samples(), start + window.from(), series.length);
        }

        /** With one of the basis, turned by a phase. */
        double dot(int vector, double phase, int start) {
            return Math.cos(phase) * dot(window.basis()[vector], start)
                    + (criteria.freedom() == PhaseFreedom.PHASE
                            ? Math.sin(phase) * dot(window.quadratures()[vector], start)
                            : 0);
        }

        void measure(int index, int start) {
            inPhase[index] = dot(window.basis()[0], start);
            across[index] = criteria.freedom() == PhaseFreedom.PHASE ? dot(window.quadratures()[0], start) : 0;
        }

        /** Moves the three by one sample, so that they are around {@code middle}. */
        void shift(int direction, int middle) {
            inPhase[1 - direction] = inPhase[1];
            inPhase[1] = inPhase[1 + direction];
            across[1 - direction] = across[1];
            across[1] = across[1 + direction];
            measure(1 + direction, middle + direction);
        }

        /** Takes the weights of the basis. */
        void weigh(double[] weights) {
            product = 0;
            energy = 0;
            for (int j = 0; j < weights.length; j++) {
                product += weights[j] * products[j];
                for (int i = 0; i < weights.length; i++) {
                    energy += weights[j] * window.gram()[j][i] * weights[i];
                }
            }
        }

        double snr() {
            return product / Math.sqrt(energy * noise);
        }

        double logRatio(double amplitude) {
            return (degrees + trust) / 2 * Math.log((trust * noise + power) / (trust * noise + residual(amplitude)));
        }

        /** The inverse of the noise that the window seems to have; 0 if it vetoes the amplitude. */
        double precision(double amplitude) {
            double residual = residual(amplitude);
            return residual > power && logRatio(amplitude) <= LEAST_CHANNEL_LOG_RATIO
                    ? 0
                    : (degrees + trust) / (trust * noise + residual);
        }

        double residual(double amplitude) {
            return Math.max(0, power - 2 * amplitude * product + amplitude * amplitude * energy);
        }
    }

    ChannelFit(ConditionedChannels data, MarkedModel model) {
        this.data = data;
        this.model = model;
        criteria = model.criteria();
        double bounded = Double.isFinite(criteria.mostAmplitude()) ? model.crowding() : 0;
        trust = PRIOR_DEGREES_OF_FREEDOM + bounded * (BOUNDED_PRIOR_DEGREES_OF_FREEDOM - PRIOR_DEGREES_OF_FREEDOM);
        stations = model.channelNames().stream().map(Stations::of).toList();
    }

    /** The SNR of a template's mean where it begins at a sample, and the SNR that it would itself have there. */
    record Glance(double snr, double norm) {}

    /** Far quicker than a fit. */
    Glance glance(ChannelTemplate template, int start) {
        double inPhase = 0;
        double across = 0;
        double energy = Double.MIN_NORMAL;
        for (TemplateWindow window : template.windows()) {
            ChannelData channel = data.channel(window.channel());
            int first = start + window.from();
            if (first >= 0 && first + window.length() <= data.count()) {
                double weight = 1 / channel.noise(first + window.length() / 2);
                inPhase += weight
                        * Arithmetic.plain().dot(window.basis()[0], 0, channel.samples(), first, window.length());
                if (criteria.freedom() == PhaseFreedom.PHASE) {
                    across += weight
                            * Arithmetic.plain()
                                    .dot(window.quadratures()[0], 0, channel.samples(), first, window.length());
                }
                energy += weight * window.energy();
            }
        }
        return new Glance(criteria.freedom().best(inPhase, across) / Math.sqrt(energy), Math.sqrt(energy));
    }

    /** Climbs in time from the sample {@code start}. Empty if no channel sees the whole of a window. */
    Optional<FittedSignal> fit(ChannelTemplate template, int index, int start, double threshold) {
        variety = model.templates().get(index).variety();
        List<Term> terms = new ArrayList<>();
        for (TemplateWindow window : template.windows()) {
            ChannelData channel = data.channel(window.channel());
            if (sees(channel, window, start, 0)) {
                terms.add(new Term(channel, window, channel.noise(start + window.from() + window.length() / 2)));
            }
        }
        if (terms.isEmpty()) {
            return Optional.empty();
        }
        double phase = locate(terms, start, Double.NaN);
        FittedSignal rigid = measure(template, index, terms, phase, 0);
        if (criteria.mostLag() == 0 || rigid.match.stat() < LAGGED_SHARE * threshold) {
            return Optional.of(rigid);
        }
        // The phases of one station have lags of their own.
        long moved = terms.stream()
                .collect(Collectors.groupingBy(term -> term.window.from() + " " + stations.get(term.window.channel())))
                .values()
                .stream()
                .filter(station -> station.size() < terms.size() && lag(station, phase))
                .count();
        FittedSignal lagged = moved == 0 ? rigid : measure(template, index, terms, phase, moved * LAG_COST);
        return Optional.of(lagged.match.stat() > rigid.match.stat() ? lagged : rigid);
    }

    private static boolean sees(ChannelData channel, TemplateWindow window, int start, int lags) {
        int reach = MOST_STEPS + 1 + lags;
        return channel.sees(start + window.from() - reach, window.length() + 2 * reach);
    }

    /** Moves a station's terms to their best lag, if that gains more than it costs. Returns whether it did. */
    private boolean lag(List<Term> station, double phase) {
        int start = (int) Math.round(station.get(0).place);
        int most = (int) Math.ceil(criteria.mostLag() * model.sampleRate());
        if (!station.stream().allMatch(term -> sees(term.channel, term.window, start, most))) {
            return false;
        }
        double[] heights = IntStream.rangeClosed(start - most, start + most)
                .mapToDouble(sample -> weighted(station, term -> term.dot(0, phase, sample)))
                .toArray();
        double energy = weighted(station, term -> term.window.energy());
        double before = Math.max(0, weighted(station, term -> term.products[0]));
        List<Term> moved = station.stream()
                .map(term -> new Term(term.channel, term.window, term.noise))
                .toList();
        int best = start - most + Quantiles.argMax(0, heights.length, i -> Crests.height(heights, i));
        locate(moved, best, phase);
        double after = Math.max(0, weighted(moved, term -> term.products[0]));
        double noise = (weighted(moved, term -> term.power) - after * after / energy)
                / moved.stream().mapToDouble(term -> term.degrees).sum();
        if ((after * after - before * before) / (2 * energy * Math.max(1, noise)) < LAG_COST) {
            return false;
        }
        locate(station, best, phase);
        return true;
    }

    /**
     * Moves some terms together to the nearest peak in time, and measures them there. Returns the phase.
     *
     * @param given the phase, or NaN for the best that the model allows
     */
    private double locate(List<Term> terms, int start, double given) {
        double[] heights = new double[3];
        double[] inPhase = new double[3];
        double[] across = new double[3];
        for (Term term : terms) {
            for (int i = 0; i < 3; i++) {
                term.measure(i, start + i - 1);
            }
        }
        int sample = start;
        for (int step = 0; ; step++) {
            for (int i = 0; i < 3; i++) {
                inPhase[i] = 0;
                across[i] = 0;
                for (Term term : terms) {
                    inPhase[i] += term.inPhase[i] / term.noise;
                    across[i] += term.across[i] / term.noise;
                }
                heights[i] = Double.isNaN(given)
                        ? criteria.freedom().best(inPhase[i], across[i])
                        : Math.cos(given) * inPhase[i] + Math.sin(given) * across[i];
            }
            if (step == MOST_STEPS || Math.max(heights[0], heights[2]) <= heights[1]) {
                break;
            }
            int direction = heights[2] > heights[0] ? 1 : -1;
            sample += direction;
            for (Term term : terms) {
                term.shift(direction, sample);
            }
        }
        // The sign must not change among the three, or they would be no sinusoid.
        boolean signOnly = Double.isNaN(given) && criteria.freedom() != PhaseFreedom.PHASE;
        double offset = Crests.offset(signOnly ? inPhase : heights, 1);
        double[] taps = Crests.taps(inPhase, across, offset);
        double phase =
                Double.isNaN(given) ? criteria.freedom().phase(between(taps, inPhase), between(taps, across)) : given;
        double cos = Math.cos(phase);
        double sin = Math.sin(phase);
        for (Term term : terms) {
            term.place = sample + offset;
            term.products[0] = cos * between(taps, term.inPhase) + sin * between(taps, term.across);
            for (int j = 1; j < term.products.length; j++) {
                term.products[j] = taps[0] * term.dot(j, phase, sample - 1)
                        + taps[1] * term.dot(j, phase, sample)
                        + taps[2] * term.dot(j, phase, sample + 1);
            }
            term.power = term.channel.energy(sample + term.window.from(), term.window.length());
        }
        return phase;
    }

    private static double between(double[] taps, double[] three) {
        return taps[0] * three[0] + taps[1] * three[1] + taps[2] * three[2];
    }

    /** Fits the amplitude and the coordinates. Takes the log likelihood that the terms' lags have cost. */
    private FittedSignal measure(ChannelTemplate template, int index, List<Term> terms, double phase, double lagCost) {
        double[] weights = new double[terms.get(0).products.length];
        weights[0] = 1;
        terms.forEach(term -> term.weigh(weights));
        double amplitude = amplitude(terms);
        double freedom = 0;
        for (int step = 0; weights.length > 1 && step < COORDINATE_STEPS; step++) {
            freedom = step(terms, allowed(amplitude), weights);
            amplitude = amplitudeFrom(terms, amplitude);
        }
        double product = 0;
        double energy = 0;
        double power = 0;
        double residual = 0;
        double degrees = 0;
        int channels = 0;
        List<FittedSignal.PlacedWindow> windows = new ArrayList<>();
        for (int i = 0; i < terms.size(); i++) {
            Term term = terms.get(i);
            product += term.product / term.noise;
            energy += term.energy / term.noise;
            power += term.power / term.noise;
            residual += term.residual(amplitude) / term.noise;
            degrees += term.degrees;
            channels +=
                    i == 0 || term.window.channel() != terms.get(i - 1).window.channel() ? 1 : 0;
            windows.add(new FittedSignal.PlacedWindow(term.window, term.channel, term.place + term.window.from()));
        }
        double place = lagCost == 0
                ? terms.get(0).place
                : Quantiles.of(terms.stream().mapToDouble(term -> term.place).toArray(), 0.5);
        double snr = product / Math.sqrt(energy);
        MarkMatch match = new MarkMatch(
                data.markTime(place),
                index,
                model.templates().get(index).label(),
                Math.sqrt(2
                        * Math.max(
                                0,
                                logRatio(terms, amplitude)
                                        - lagCost
                                        - freedom
                                        - Arrays.stream(weights)
                                                .skip(1)
                                                .map(y -> y * y / 2)
                                                .sum())),
                snr,
                amplitude,
                phase,
                Math.min(1, snr / Math.sqrt(power)),
                residual / degrees,
                channels,
                1,
                List.of());
        return new FittedSignal(
                template, match, (int) Math.round(place), windows, weights, allowed(amplitude), energy, freedom);
    }

    /**
     * Writes the best coordinates at an amplitude, after the mean's weight of 1. With u each window's precision, they solve
     * (I + a^2 sum(u J'J)) y = a sum(u J'(x - a m)). Returns what their freedom costs in log likelihood: Occam's factor.
     */
    private static double step(List<Term> terms, double amplitude, double[] weights) {
        int count = weights.length - 1;
        double[][] curvature = new double[count][count];
        double[] coordinates = new double[count];
        for (Term term : terms) {
            double scale = amplitude * term.precision(amplitude);
            for (int j = 0; j < count; j++) {
                double[] gram = term.window.gram()[j + 1];
                coordinates[j] += scale * (term.products[j + 1] - amplitude * gram[0]);
                for (int i = 0; i < count; i++) {
                    curvature[j][i] += scale * amplitude * gram[i + 1];
                }
            }
        }
        for (int j = 0; j < count; j++) {
            curvature[j][j]++;
        }
        Cholesky factor = Cholesky.of(curvature);
        factor.solve(coordinates);
        factor.solveTransposed(coordinates);
        System.arraycopy(coordinates, 0, weights, 1, count);
        terms.forEach(term -> term.weigh(weights));
        return factor.logDeterminant();
    }

    /** A channel that has lost its signal can hold the joint amplitude near zero, so the clearest channels' are tried too. */
    private double amplitude(List<Term> terms) {
        double best = amplitudeFrom(terms, 0);
        double under = Double.POSITIVE_INFINITY;
        for (int start = 0; terms.size() > 1 && start < AMPLITUDE_STARTS; start++) {
            double loudest = LEAST_START_SNR;
            double own = best;
            for (Term term : terms) {
                double snr = term.snr();
                if (snr > loudest && snr < under) {
                    loudest = snr;
                    own = term.product / term.energy;
                }
            }
            under = loudest;
            if (Math.abs(own - best) > SAME_START_SHARE * Math.abs(own)) {
                double tried = amplitudeFrom(terms, own);
                best = logRatio(terms, tried) > logRatio(terms, best) ? tried : best;
            }
        }
        return best;
    }

    /** The best amplitude is a weighted mean, whose weights depend on it. */
    private double amplitudeFrom(List<Term> terms, double start) {
        double amplitude = start;
        for (int round = 0; round < REWEIGHTINGS; round++) {
            double allowed = amplitude == 0 ? 0 : allowed(amplitude);
            double products = 0;
            double energies = 0;
            for (Term term : terms) {
                double weight = term.precision(allowed);
                products += weight * term.product;
                energies += weight * term.energy;
            }
            amplitude = energies > 0 ? products / energies : amplitude;
        }
        return amplitude;
    }

    private double allowed(double amplitude) {
        return criteria.allowed(amplitude, variety);
    }

    private double logRatio(List<Term> terms, double amplitude) {
        double sum = 0;
        for (Term term : terms) {
            sum += Math.max(LEAST_CHANNEL_LOG_RATIO, term.logRatio(allowed(amplitude)));
        }
        return sum;
    }

    private static double weighted(List<Term> terms, ToDoubleFunction<Term> value) {
        return terms.stream()
                .mapToDouble(term -> value.applyAsDouble(term) / term.noise)
                .sum();
    }
}

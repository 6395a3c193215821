package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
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

    /** Rounds of the amplitude's weighted mean. Its weights change little after the first. */
    private static final int REWEIGHTINGS = 3;

    /** Newton's steps in the coordinates. The second corrects the amplitude and the channels' weights that the first assumed. */
    private static final int COORDINATE_STEPS = 2;

    /** Lags are sought only for a fit that reaches this share of the threshold without them. */
    private static final double LAGGED_SHARE = 0.7;

    private final ConditionedChannels data;
    private final MarkedModel model;
    private final MatchCriteria criteria;
    private final WindowPlacer placer;
    private final double trust;
    private final List<String> stations;

    /** That of the template that is being fitted. */
    private Variety variety = Variety.NONE;

    ChannelFit(ConditionedChannels data, MarkedModel model) {
        this.data = data;
        this.model = model;
        criteria = model.criteria();
        placer = new WindowPlacer(model);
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
        List<WindowTerm> terms = new ArrayList<>();
        for (TemplateWindow window : template.windows()) {
            ChannelData channel = data.channel(window.channel());
            if (WindowPlacer.sees(channel, window, start, 0)) {
                terms.add(new WindowTerm(
                        channel,
                        window,
                        channel.noise(start + window.from() + window.length() / 2),
                        criteria.freedom(),
                        trust));
            }
        }
        if (terms.isEmpty()) {
            return Optional.empty();
        }
        double phase = placer.locate(terms, start, Double.NaN);
        FittedSignal rigid = measure(template, index, terms, phase, 0);
        if (criteria.mostLag() == 0 || rigid.match.stat() < LAGGED_SHARE * threshold) {
            return Optional.of(rigid);
        }
        // The phases of one station have lags of their own.
        long moved = terms.stream()
                .collect(Collectors.groupingBy(term -> term.window.from() + " " + stations.get(term.window.channel())))
                .values()
                .stream()
                .filter(station -> station.size() < terms.size() && placer.lag(station, phase))
                .count();
        FittedSignal lagged =
                moved == 0 ? rigid : measure(template, index, terms, phase, moved * WindowPlacer.LAG_COST);
        return Optional.of(lagged.match.stat() > rigid.match.stat() ? lagged : rigid);
    }

    /** Fits the amplitude and the coordinates. Takes the log likelihood that the terms' lags have cost. */
    private FittedSignal measure(
            ChannelTemplate template, int index, List<WindowTerm> terms, double phase, double lagCost) {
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
            WindowTerm term = terms.get(i);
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
    private static double step(List<WindowTerm> terms, double amplitude, double[] weights) {
        int count = weights.length - 1;
        double[][] curvature = new double[count][count];
        double[] coordinates = new double[count];
        for (WindowTerm term : terms) {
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
    private double amplitude(List<WindowTerm> terms) {
        double best = amplitudeFrom(terms, 0);
        double under = Double.POSITIVE_INFINITY;
        for (int start = 0; terms.size() > 1 && start < AMPLITUDE_STARTS; start++) {
            double loudest = LEAST_START_SNR;
            double own = best;
            for (WindowTerm term : terms) {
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
    private double amplitudeFrom(List<WindowTerm> terms, double start) {
        double amplitude = start;
        for (int round = 0; round < REWEIGHTINGS; round++) {
            double allowed = amplitude == 0 ? 0 : allowed(amplitude);
            double products = 0;
            double energies = 0;
            for (WindowTerm term : terms) {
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

    private double logRatio(List<WindowTerm> terms, double amplitude) {
        double sum = 0;
        for (WindowTerm term : terms) {
            sum += Math.max(WindowTerm.LEAST_LOG_RATIO, term.logRatio(allowed(amplitude)));
        }
        return sum;
    }
}

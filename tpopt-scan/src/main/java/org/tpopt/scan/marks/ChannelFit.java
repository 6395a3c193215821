package org.tpopt.scan.marks;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.tpopt.core.math.Arithmetic;

/**
 * Fits a template to several channels: its time, its phase if that is free, and one amplitude a. A channel's noise is
 * known only roughly, since a burst may fill any one window, so its likelihood is Student's:
 *
 * <pre>L = (n + m) / 2 log((m v + |x|^2) / (m v + |x - a t|^2))</pre>
 *
 * with n degrees of freedom in the window, and the noise v at the time counting as m more. For a faint signal, L is half
 * the squared SNR. For a loud transient it depends on the correlation alone, so one that is unlike the template ranks low.
 * For one thread.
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

    /** The least log likelihood ratio that one channel adds: it may be faulty, or see this signal otherwise. */
    private static final double LEAST_CHANNEL_LOG_RATIO = -4;

    /** The samples that the fit may move from the anchor's response: a cycle at the top of the band. */
    private static final int MOST_STEPS = 4;

    /** Rounds of the amplitude's weighted mean. Its weights change little after the first. */
    private static final int REWEIGHTINGS = 3;

    private final ConditionedChannels data;
    private final List<MarkedModel.Example> examples;
    private final MatchCriteria criteria;
    private final int length;
    private final double trust;
    private final List<Term> terms = new ArrayList<>();

    /** One channel's part. Its products are at the samples before, at and after the window's first. */
    private final class Term {
        final ChannelData channel;
        final float[] samples;
        final float[] quadrature;
        final double energy;
        final double noise;
        final double[] inPhase = new double[3];
        final double[] across = new double[3];
        double product;
        double power;

        Term(ChannelData channel, ChannelTemplate template, int index, double noise) {
            this.channel = channel;
            samples = template.samples()[index];
            quadrature = template.quadratures()[index];
            energy = template.energies()[index];
            this.noise = noise;
        }

        void measure(int place, int sample) {
            inPhase[place] = Arithmetic.plain().dot(samples, 0, channel.samples(), sample, samples.length);
            across[place] = Arithmetic.plain().dot(quadrature, 0, channel.samples(), sample, quadrature.length);
        }

        /** Moves the three by one sample, so that they are around {@code middle}. */
        void shift(int direction, int middle) {
            for (double[] products : List.of(inPhase, across)) {
                products[1 - direction] = products[1];
                products[1] = products[1 + direction];
            }
            measure(1 + direction, middle + direction);
        }

        /** Of freedom: n. */
        double degrees() {
            return samples.length * channel.filter().share();
        }

        double snr() {
            return product / Math.sqrt(energy * noise);
        }

        double logRatio(double amplitude) {
            return (degrees() + trust) / 2 * Math.log((trust * noise + power) / (trust * noise + residual(amplitude)));
        }

        double residual(double amplitude) {
            return Math.max(0, power - 2 * amplitude * product + amplitude * amplitude * energy);
        }
    }

    ChannelFit(ConditionedChannels data, MarkedModel model) {
        examples = model.examples();
        this.data = data;
        criteria = model.criteria();
        length = data.layout().length();
        trust = Double.isFinite(criteria.mostAmplitude()) ? BOUNDED_PRIOR_DEGREES_OF_FREEDOM : PRIOR_DEGREES_OF_FREEDOM;
    }

    /** Climbs in time from the window that begins at {@code start}. Empty if no channel sees all of it. */
    Optional<MarkMatch> fit(ChannelTemplate template, int index, int start) {
        terms.clear();
        int reach = MOST_STEPS + 1;
        for (int c = 0; c < data.channels().size(); c++) {
            if (template.energies()[c] > 0) {
                ChannelData channel = data.channels().get(c).orElseThrow();
                if (channel.sees(start - reach, length + 2 * reach)) {
                    terms.add(new Term(channel, template, c, channel.noise(start + length / 2)));
                }
            }
        }
        if (terms.isEmpty()) {
            return Optional.empty();
        }
        int sample = climb(start);
        double curvature = height(-1) - 2 * height(0) + height(1);
        double offset = curvature < 0 ? Math.max(-1, Math.min(1, (height(-1) - height(1)) / (2 * curvature))) : 0;
        ToDoubleFunction<double[]> between = sinusoid(offset);
        double phase = criteria.freedom()
                .phase(
                        weighted(term -> between.applyAsDouble(term.inPhase)),
                        weighted(term -> between.applyAsDouble(term.across)));
        for (Term term : terms) {
            term.product = Math.cos(phase) * between.applyAsDouble(term.inPhase)
                    + Math.sin(phase) * between.applyAsDouble(term.across);
            term.power = term.channel.energy(sample, length);
        }
        return Optional.of(measure(index, data.markTime(sample + offset), phase));
    }

    private int climb(int start) {
        for (Term term : terms) {
            for (int place = 0; place < 3; place++) {
                term.measure(place, start + place - 1);
            }
        }
        int sample = start;
        for (int step = 0; step < MOST_STEPS && Math.max(height(-1), height(1)) > height(0); step++) {
            int direction = height(1) > height(-1) ? 1 : -1;
            sample += direction;
            for (Term term : terms) {
                term.shift(direction, sample);
            }
        }
        return sample;
    }

    private MarkMatch measure(int index, double time, double phase) {
        // A channel that has lost its signal can hold the joint amplitude near zero, so the clearest channels' are
        // tried too.
        double amplitude = DoubleStream.concat(
                        DoubleStream.of(0),
                        terms.stream()
                                .filter(term -> terms.size() > 1 && term.snr() > LEAST_START_SNR)
                                .sorted(Comparator.comparingDouble(term -> -term.snr()))
                                .limit(AMPLITUDE_STARTS)
                                .mapToDouble(term -> term.product / term.energy))
                .map(this::amplitudeFrom)
                .boxed()
                .max(Comparator.comparingDouble(this::logRatio))
                .orElseThrow();
        double snr = weighted(term -> term.product) / Math.sqrt(weighted(term -> term.energy));
        return new MarkMatch(
                time,
                index,
                examples.get(index).mark().label(),
                Math.sqrt(2 * Math.max(0, logRatio(amplitude))),
                snr,
                amplitude,
                phase,
                Math.min(1, snr / Math.sqrt(weighted(term -> term.power))),
                weighted(term -> term.residual(amplitude))
                        / terms.stream().mapToDouble(Term::degrees).sum(),
                terms.size());
    }

    /** The best amplitude is a weighted mean, whose weights depend on it. Channels that veto it have none. */
    private double amplitudeFrom(double start) {
        double amplitude = start;
        for (int round = 0; round < REWEIGHTINGS; round++) {
            double allowed = amplitude == 0 ? 0 : criteria.allowed(amplitude);
            double products = 0;
            double energies = 0;
            for (Term term : terms) {
                double weight = term.logRatio(allowed) <= LEAST_CHANNEL_LOG_RATIO
                        ? 0
                        : (term.degrees() + trust) / (trust * term.noise + term.residual(allowed));
                products += weight * term.product;
                energies += weight * term.energy;
            }
            amplitude = energies > 0 ? products / energies : amplitude;
        }
        return amplitude;
    }

    private double logRatio(double amplitude) {
        double sum = 0;
        for (Term term : terms) {
            sum += Math.max(LEAST_CHANNEL_LOG_RATIO, term.logRatio(criteria.allowed(amplitude)));
        }
        return sum;
    }

    private double height(int offset) {
        return criteria.freedom()
                .best(weighted(term -> term.inPhase[1 + offset]), weighted(term -> term.across[1 + offset]));
    }

    private double weighted(ToDoubleFunction<Term> value) {
        double sum = 0;
        for (Term term : terms) {
            sum += value.applyAsDouble(term) / term.noise;
        }
        return sum;
    }

    /**
     * Interpolates three products. Near its peak a correlation is a sinusoid, whose step w in phase shows in y(-1) + y(1)
     * = 2 cos(w) y(0). A parabola would fall short of it by over 1%.
     */
    private ToDoubleFunction<double[]> sinusoid(double offset) {
        double re = weighted(term -> term.inPhase[1]);
        double im = weighted(term -> term.across[1]);
        double cosine = (re * weighted(term -> term.inPhase[0] + term.inPhase[2])
                        + im * weighted(term -> term.across[0] + term.across[2]))
                / (2 * (re * re + im * im) + Double.MIN_NORMAL);
        double step = Math.acos(Math.max(-0.5, Math.min(0.999, cosine)));
        double even = Math.cos(step * offset);
        double odd = Math.sin(step * offset) / (2 * Math.sin(step));
        return three -> even * three[1] + odd * (three[2] - three[0]);
    }
}

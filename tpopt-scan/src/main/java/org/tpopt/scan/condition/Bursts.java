package org.tpopt.scan.condition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;
import org.tpopt.scan.model.Band;
import org.tpopt.scan.model.TemplateSet;

/**
 * Noise that comes and goes in part of the band, as scattered light does. The PSD's estimate is a median, which misses
 * it. Every template whose track crosses a burst then has a loud, false peak, and those peaks hide the signals. The
 * variance of a matched filter goes by the mean power, so the bursts' mean power is added to the PSD:
 *
 * <pre>S(f) (1 + sum(P(t, f) - 1) / frames)</pre>
 *
 * where P is the spectrogram of the whitened data, which is 1 in steady noise, and the sum is over the bursts. The band
 * then counts as little as it deserves, and SNRs and chi-squareds stay exact for the PSD that is used.
 *
 * @param spacing the hertz in a bin
 * @param factors what the PSD is multiplied by in each bin
 * @param times when the bursts were
 */
record Bursts(double spacing, double[] factors, List<Interval> times) {
    /**
     * P is a running median over this many frames, which overlap by half. A merger or a knock is over within two, so only
     * what lingers at one frequency is left.
     */
    private static final int MEDIAN_FRAMES = 5;

    /** The least P of a burst. In Gaussian noise, the running median passes it in one pixel of some 10,000. */
    private static final double LOUD_POWER = 4;

    /** The PSD is left as it is unless it is too low by this factor somewhere. */
    private static final double LEAST_FACTOR = 1.5;

    /** The least energy of a burst, as a squared SNR. Gaussian noise gives less. */
    private static final double LEAST_ENERGY = 100;

    /** A template that takes this share of a burst's energy shows it to be part of a signal. */
    private static final double EXPLAINED_SHARE = 0.5;

    /** No template is sought for a burst that has under this share of the loudest one's energy, which would be slow. */
    private static final double SOUGHT_SHARE = 0.03;

    /** Some adjacent frames, with the sum of their P - 1 in each bin. The sum over bins is a squared SNR. */
    private record Burst(Interval times, double[] excess, double energy) {}

    /** Those that no signal explains, if they matter. Takes the times that hold neither a gate nor a known signal. */
    static Optional<Bursts> find(Whitened data, List<Interval> noise, TemplateSet model, Explainer explainer) {
        int size = RealFft.sizeFor(Math.max(64, 0.4 * model.signalWindow() * data.rate()));
        List<Burst> bursts = new ArrayList<>();
        noise.forEach(times -> addBursts(data, times, size, bursts));
        double spacing = data.rate() / size;
        double frames = 2 * spacing * Intervals.total(noise);
        return of(bursts, spacing, frames).flatMap(all -> of(unexplained(bursts, data, explainer), spacing, frames));
    }

    private static Optional<Bursts> of(List<Burst> bursts, double spacing, double frames) {
        if (bursts.isEmpty()) {
            return Optional.empty();
        }
        double[] factors = new double[bursts.get(0).excess.length];
        Arrays.setAll(factors, k -> 1 + bursts.stream().mapToDouble(burst -> burst.excess[k]).sum() / frames);
        return Arrays.stream(factors).anyMatch(factor -> factor >= LEAST_FACTOR)
                ? Optional.of(new Bursts(spacing, factors, Intervals.union(bursts.stream().map(Burst::times).toList())))
                : Optional.empty();
    }

    /** A loud inspiral lingers at its low frequencies too, and so may every signal of another family. */
    private static List<Burst> unexplained(List<Burst> bursts, Whitened data, Explainer explainer) {
        var energies = bursts.stream().mapToDouble(Burst::energy).summaryStatistics();
        double least = EXPLAINED_SHARE * Math.max(energies.getMin(), SOUGHT_SHARE * energies.getMax());
        List<Explainer.Signal> signals = explainer.signalsThrough(
                data, Intervals.union(bursts.stream().map(Burst::times).toList()), Math.sqrt(least));
        return bursts.stream()
                .filter(burst -> signals.stream()
                        .noneMatch(signal -> signal.snr() * signal.snr() >= EXPLAINED_SHARE * burst.energy
                                && Intervals.overlap(signal.times(), burst.times)))
                .toList();
    }

    private static void addBursts(Whitened data, Interval times, int size, List<Burst> bursts) {
        int first = (int) Math.ceil(data.sample(times.start()));
        int frames = (int) ((data.sample(times.end()) - first) / (size / 2)) - 1;
        double[] window = Welch.hann(size);
        double[][] recent = new double[MEDIAN_FRAMES][];
        double[] excess = new double[size / 2];
        int start = -1;
        for (int frame = 0; frame <= frames; frame++) {
            boolean loud = false;
            if (frame < frames) {
                recent[frame % MEDIAN_FRAMES] = powers(data, first + frame * (size / 2), window);
                loud = frame >= MEDIAN_FRAMES - 1 && addExcess(recent, excess);
            }
            // The middle of the frame that the median stands for, less half a step.
            int sample = first + (frame - MEDIAN_FRAMES / 2) * (size / 2) + size / 4;
            if (loud && start < 0) {
                start = sample;
            } else if (!loud && start >= 0) {
                double energy = Arrays.stream(excess).sum();
                if (energy >= LEAST_ENERGY) {
                    bursts.add(new Burst(new Interval(data.time(start), data.time(sample)), excess.clone(), energy));
                }
                Arrays.fill(excess, 0);
                start = -1;
            }
        }
    }

    /** Adds P - 1 in each bin whose median over the frames is loud, and says whether there was one. */
    private static boolean addExcess(double[][] frames, double[] excess) {
        boolean any = false;
        for (int k = 0; k < excess.length; k++) {
            int loud = 0;
            for (double[] frame : frames) {
                loud += frame[k] > LOUD_POWER ? 1 : 0;
            }
            if (loud > frames.length / 2) {
                int bin = k;
                excess[k] += Quantiles.of(Arrays.stream(frames).mapToDouble(frame -> frame[bin]).toArray(), 0.5) - 1;
                any = true;
            }
        }
        return any;
    }

    /** One frame of the spectrogram. If most of the band is loud, that is {@link Drift}, and is divided out. */
    private static double[] powers(Whitened data, int first, double[] window) {
        double[] spectrum = new double[window.length];
        for (int i = 0; i < window.length; i++) {
            spectrum[i] = data.samples()[first + i] * window[i];
        }
        RealFft.forward(spectrum);
        Band band = data.whitener().band();
        int low = Math.max(1, (int) (band.low() * window.length / data.rate()));
        int end = Math.min(window.length / 2, (int) (band.high() * window.length / data.rate()) + 2);
        // At a rate of 2, unit noise has a density of 1.
        double scale = Welch.scale(window.length, 2);
        double[] powers = new double[window.length / 2];
        int loud = 0;
        for (int k = low; k < end; k++) {
            powers[k] = scale * (spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]);
            loud += powers[k] > LOUD_POWER ? 1 : 0;
        }
        if (loud > (end - low) / 8) {
            double level = Math.max(1, Quantiles.of(Arrays.copyOfRange(powers, low, end), 0.5) / Math.log(2));
            Arrays.setAll(powers, k -> powers[k] / level);
        }
        return powers;
    }

    /** Takes a PSD in bins of {@code hertz}, and returns it with the bursts' power. */
    double[] addedTo(double[] power, double hertz) {
        return IntStream.range(0, power.length)
                .mapToDouble(k -> power[k] * factorAt(k * hertz))
                .toArray();
    }

    private double factorAt(double hertz) {
        double place = Math.min(hertz / spacing, factors.length - 1.0);
        int below = Math.min((int) place, factors.length - 2);
        return factors[below] + (place - below) * (factors[below + 1] - factors[below]);
    }

    /** Says what was lost. Takes the whitener that knew nothing of the bursts. */
    Caveat caveat(Whitener whitener, TemplateSet model) {
        double[] shares = model.meanShares(spacing, whitener.weights(spacing));
        double kept = IntStream.range(0, shares.length)
                        .mapToDouble(k -> shares[k] / factorAt(k * spacing))
                        .sum()
                / Arrays.stream(shares).sum();
        var bins = IntStream.range(0, factors.length)
                .filter(k -> factors[k] >= LEAST_FACTOR)
                .summaryStatistics();
        Band band = new Band((bins.getMin() - 0.5) * spacing, (bins.getMax() + 0.5) * spacing).within(whitener.band());
        return Caveat.of(
                        Caveat.Concern.BURSTS,
                        1 - kept,
                        "The noise comes in bursts from %s, as scattered light does. That band was given less weight"
                                + " throughout their span, which costs a typical signal %s%% of its SNR, and one that"
                                + " lies mostly there far more. The rest was searched.",
                        band,
                        Band.digits(100 * (1 - Math.sqrt(kept)), 1))
                .at(times);
    }
}

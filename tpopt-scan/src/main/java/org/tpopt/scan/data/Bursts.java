package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.dsp.RealFft;

/**
 * Takes out noise that lingers for a while in part of the band, as scattered light does. The PSD is a median, and so
 * misses it. Every template whose track crosses such a burst then has a loud, false peak, and those peaks hide the signals
 * for as long as a template lasts.
 *
 * <p>Let P(t, f) be the spectrogram of the whitened data, which is 1 in steady noise. A matched filter should weigh each
 * pixel by the inverse of its noise's power, so within a burst the data are divided by P. All other times and frequencies
 * stay as they are. Templates keep their norm, so a signal that crosses a burst has its SNR understated.
 */
final class Bursts {
    /** The least length of a frame, in signal windows: half a second for the built-in models. Frames overlap by half. */
    private static final double FRAME_WINDOWS = 0.4;

    /**
     * A burst is where the running median of P over this many frames is loud. A merger or a knock is over within two
     * frames.
     */
    private static final int MEDIAN_FRAMES = 5;

    /** In Gaussian noise, that median passes this in one pixel of some 10,000. */
    private static final double LOUD_POWER = 4;

    /** The least energy of a burst, as a squared SNR. Gaussian noise gives less. */
    private static final double LEAST_ENERGY = 100;

    /** A template takes a few percent of a burst's energy, so a span whose bursts have less in all is left as it is. */
    private static final double HARMFUL_ENERGY = 1000;

    /** A template that takes this share of a burst's energy shows it to be part of a signal. */
    private static final double EXPLAINED_SHARE = 0.5;

    /**
     * Templates are sought in rounds, each as far down as this share of the loudest burst that is left. Beside a loud burst
     * that is still in the data, a faint template is slow to find.
     */
    private static final double SOUGHT_SHARE = 0.03;

    /** The frames that start from sample {@code first} to {@code last}, with the sum of their P - 1 in each bin. */
    private record Burst(int first, int last, double[] excess) {
        double energy() {
            return Arrays.stream(excess).sum();
        }
    }

    private final Whitened data;
    private final SignalTraits model;
    private final int size;
    private final int step;

    /** A sine, whose overlapping squares add up to 1. */
    private final double[] window;

    /** The band's bins are from {@code low} up to {@code end}. */
    private final int low;

    private final int end;

    Bursts(Whitened data, SignalTraits model) {
        this.data = data;
        this.model = model;
        size = RealFft.sizeFor(Math.max(64, FRAME_WINDOWS * model.signalWindow() * data.rate()));
        step = size / 2;
        window = IntStream.range(0, size)
                .mapToDouble(i -> Math.sin(Math.PI * (i + 0.5) / size))
                .toArray();
        Band band = data.whitener().band();
        low = Math.max(1, (int) (band.low() * size / data.rate()) - 1);
        end = Math.min(step, (int) (band.high() * size / data.rate()) + 2);
    }

    /**
     * Changes the samples in place, and says what it did, if anything.
     *
     * @param signals the times of those that are known already
     */
    Optional<Caveat> remove(List<Interval> signals, SignalFinder finder) {
        // A signal that reached the gate's level rings far beyond its template, and every search near it is slow.
        double reach = model.longestSeconds() + data.whitener().spread();
        List<Burst> found = find(spectrogram(Intervals.union(
                signals.stream().map(signal -> Intervals.widen(signal, reach)).toList())));
        List<Burst> unsought = isHarmful(found) ? found : List.of();
        List<Burst> noise = new ArrayList<>();
        List<SignalFinder.Signal> sought = new ArrayList<>();
        for (int suppressed = 0; !unsought.isEmpty(); ) {
            double faintest = SOUGHT_SHARE * energies(unsought).max().orElseThrow();
            List<Burst> loud = unsought.stream()
                    .filter(burst -> burst.energy() >= faintest)
                    .toList();
            sought.addAll(finder.signalsThrough(
                    data,
                    times(loud),
                    Math.sqrt(EXPLAINED_SHARE * energies(loud).min().orElseThrow())));
            noise.addAll(unexplained(loud, sought));
            for (; isHarmful(noise) && suppressed < noise.size(); suppressed++) {
                suppress(noise.get(suppressed));
            }
            unsought = unexplained(
                    unsought.stream().filter(burst -> burst.energy() < faintest).toList(), sought);
        }
        return isHarmful(noise) ? Optional.of(caveat(noise)) : Optional.empty();
    }

    private static DoubleStream energies(List<Burst> bursts) {
        return bursts.stream().mapToDouble(Burst::energy);
    }

    private static boolean isHarmful(List<Burst> bursts) {
        return energies(bursts).sum() >= HARMFUL_ENERGY;
    }

    /**
     * P in every frame, margins included, since the templates reach there. It is 0 in the signals, and in any bin that is
     * loud for most of the time: that is no burst, but a line or a band that a given PSD lacks.
     */
    private double[][] spectrogram(List<Interval> signals) {
        double[][] frames = new double[data.samples().length / step][];
        int[] loud = new int[step];
        int live = 0;
        for (int frame = 0; frame < frames.length; frame++) {
            int middle = Math.min((frame + 1) * step, data.samples().length - 1);
            boolean noise = data.samples()[middle] != 0 && Intervals.find(signals, data.time(middle)) < 0;
            frames[frame] = noise ? narrowBand(powers(spectrum(frame * step))) : new double[step];
            live += noise ? 1 : 0;
            for (int k = low; k < end; k++) {
                loud[k] += frames[frame][k] > LOUD_POWER ? 1 : 0;
            }
        }
        for (int k = low; k < end; k++) {
            for (int frame = 0; 2 * loud[k] > live && frame < frames.length; frame++) {
                frames[frame][k] = 0;
            }
        }
        return frames;
    }

    private List<Burst> find(double[][] frames) {
        List<Burst> bursts = new ArrayList<>();
        double[] excess = new double[step];
        int first = -1;
        for (int from = 0; from + MEDIAN_FRAMES <= frames.length || first >= 0; from++) {
            int middle = (from + MEDIAN_FRAMES / 2) * step;
            if (from + MEDIAN_FRAMES <= frames.length
                    && addExcess(Arrays.copyOfRange(frames, from, from + MEDIAN_FRAMES), excess)) {
                first = first < 0 ? middle : first;
            } else if (first >= 0) {
                bursts.add(new Burst(first, middle - step, excess));
                excess = new double[step];
                first = -1;
            }
        }
        return bursts.stream().filter(burst -> burst.energy() >= LEAST_ENERGY).toList();
    }

    /** Adds P - 1 in each bin whose median over the frames is loud, and says whether there was one. */
    private boolean addExcess(double[][] frames, double[] excess) {
        boolean any = false;
        for (int k = low; k < end; k++) {
            int loud = 0;
            for (double[] frame : frames) {
                loud += frame[k] > LOUD_POWER ? 1 : 0;
            }
            if (loud > frames.length / 2) {
                int bin = k;
                excess[k] += Quantiles.of(
                                Arrays.stream(frames)
                                        .mapToDouble(frame -> frame[bin])
                                        .toArray(),
                                0.5)
                        - 1;
                any = true;
            }
        }
        return any;
    }

    /** If most of the band is loud, that is {@link Drift}. It is divided out in place. */
    private double[] narrowBand(double[] powers) {
        int loud = 0;
        for (int k = low; k < end; k++) {
            loud += powers[k] > LOUD_POWER ? 1 : 0;
        }
        if (loud > (end - low) / 8) {
            double level = Math.max(1, Quantiles.of(Arrays.copyOfRange(powers, low, end), 0.5) / Math.log(2));
            Arrays.setAll(powers, k -> powers[k] / level);
        }
        return powers;
    }

    /** A loud inspiral lingers at its low frequencies too, and so may every signal of another family. */
    private List<Burst> unexplained(List<Burst> bursts, List<SignalFinder.Signal> signals) {
        return bursts.stream()
                .filter(burst -> signals.stream()
                        .noneMatch(signal -> lingeringEnergy(signal) >= EXPLAINED_SHARE * burst.energy()
                                && Intervals.overlap(signal.times(), times(burst))))
                .toList();
    }

    /** A heavy merger is over too soon to make a burst, though its template may take much of one that lies at low frequencies. */
    private double lingeringEnergy(SignalFinder.Signal signal) {
        double share = Math.min(1, signal.lead() * data.rate() / (size + step));
        return Math.pow(share * signal.snr(), 2);
    }

    /** The median misses a burst's faint ends, so two more frames and one more bin on each side are divided too. */
    private void suppress(Burst burst) {
        BitSet bins = new BitSet();
        IntStream.range(low, end)
                .filter(k -> burst.excess[k] > 0)
                .forEach(k -> bins.set(Math.max(low, k - 1), Math.min(end, k + 2)));
        int first = burst.first - 2 * step;
        double[][] spectra = IntStream.iterate(first, at -> at <= burst.last + 2 * step, at -> at + step)
                .mapToObj(this::spectrum)
                .toArray(double[][]::new);
        double[][] powers = Arrays.stream(spectra).map(this::powers).toArray(double[][]::new);
        for (int frame = 0; frame < spectra.length; frame++) {
            double[] removed = new double[size];
            for (int k = bins.nextSetBit(0); k >= 0; k = bins.nextSetBit(k + 1)) {
                double share = 1 - 1 / Math.max(1, meanAround(powers, frame, k));
                removed[2 * k] = share * spectra[frame][2 * k];
                removed[2 * k + 1] = share * spectra[frame][2 * k + 1];
            }
            RealFft.inverse(removed);
            Arrays.setAll(removed, i -> removed[i] * window[i]);
            data.subtract(removed, first + frame * step);
        }
    }

    /** One pixel alone is too rough an estimate of the noise's power. */
    private double meanAround(double[][] powers, int frame, int bin) {
        return IntStream.range(Math.max(0, frame - 1), Math.min(powers.length, frame + 2))
                .mapToObj(near -> powers[near])
                .flatMapToDouble(row -> Arrays.stream(row, Math.max(low, bin - 1), Math.min(end, bin + 2)))
                .average()
                .orElseThrow();
    }

    private double[] spectrum(int first) {
        float[] samples = data.samples();
        double[] frame = new double[size];
        for (int i = Math.max(0, -first); i < Math.min(size, samples.length - first); i++) {
            frame[i] = samples[first + i] * window[i];
        }
        RealFft.forward(frame);
        return frame;
    }

    /** A bin of unit noise has the window's energy, which is half its size. */
    private double[] powers(double[] spectrum) {
        double[] powers = new double[step];
        for (int k = low; k < end; k++) {
            powers[k] = (spectrum[2 * k] * spectrum[2 * k] + spectrum[2 * k + 1] * spectrum[2 * k + 1]) / step;
        }
        return powers;
    }

    private Interval times(Burst burst) {
        return new Interval(data.time(burst.first), data.time(burst.last + size));
    }

    private List<Interval> times(List<Burst> bursts) {
        return Intervals.union(bursts.stream().map(this::times).toList());
    }

    /** The band that it names holds 99% of the bursts' energy. */
    private Caveat caveat(List<Burst> bursts) {
        double[] excess = new double[step];
        Arrays.setAll(
                excess,
                k -> bursts.stream().mapToDouble(burst -> burst.excess[k]).sum());
        double spacing = data.rate() / size;
        Band band = new Band(
                        (Quantiles.index(excess, 0.005) - 1) * spacing, (Quantiles.index(excess, 0.995) + 1) * spacing)
                .within(data.whitener().band());
        double[] shares = model.meanShares(spacing, data.whitener().weights(spacing));
        double total = Arrays.stream(excess).sum();
        // Each burst costs the bins that it is loud in, and counts by its energy.
        double lost = bursts.stream()
                .mapToDouble(burst -> burst.energy()
                        / total
                        * IntStream.range(0, Math.min(step, shares.length))
                                .filter(k -> burst.excess[k] > 0)
                                .mapToDouble(k -> shares[k])
                                .sum())
                .sum();
        return Caveat.of(
                        Caveat.Concern.BURSTS,
                        total,
                        "Bursts of noise were filtered out, and the rest was searched. The worst lie within %s. A typical"
                                + " signal that crosses one loses about %s%% of its SNR, and one that lies mostly in that band,"
                                + " as a heavy binary does at low frequencies, may be missed. The cause may be scattered light,"
                                + " an unsteady line, or a loud inspiral that the `model` lacks.",
                        band,
                        Band.digits(100 * lost, 1))
                .at(times(bursts));
    }
}

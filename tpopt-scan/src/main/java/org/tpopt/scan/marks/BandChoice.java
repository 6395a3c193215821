package org.tpopt.scan.marks;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;

/** The band in which marked signals stand out from the noise between them. */
final class BandChoice {
    /** Where noise has under this share of the signals' power at their peak, less of it is no further help. */
    private static final double NOISE_FLOOR_SHARE = 0.1;

    /** The share of the signals' weighted power that is left below the band. */
    private static final double POWER_SHARE_BELOW = 0.005;

    /** The share that is left above it: more, since the cost of a scan goes as the top of the band. */
    private static final double POWER_SHARE_ABOVE = 0.03;

    /** The band's edges are soft, so each also lies at least this factor from the median frequency. That matters for a narrow call. */
    private static final double MEDIAN_FACTOR = 2;

    /** The top of the widest band, as a share of the usual rate of the channels. */
    private static final double TOP_RATE_SHARE = 0.4;

    /** The cycles in a window at the bottom of the widest band. Anything slower is a drifting baseline. */
    private static final double FEWEST_CYCLES = 0.5;

    /** Where marks overlap, what they leave shows the noise at lower frequencies too. A distant spike has half its power there. */
    private static final double FEWEST_OVERLAPPING_CYCLES = 0.15;

    /** The least share of the top at which the bottom lies, unless the user says, to keep the filter short. */
    private static final double LEAST_BOTTOM_SHARE = 0.02;

    /** A band holds a degree of freedom or more, and is this much wider at the top than at the bottom. */
    private static final double LEAST_BAND_RATIO = 1.1;

    private BandChoice() {}

    static Band of(MarkedRecording recording, OptionalDouble low, OptionalDouble high, Compute compute) {
        List<String> names = recording.channels().names();
        double[] rates = names.stream().mapToDouble(recording.channels()::rate).toArray();
        double fastest = Arrays.stream(rates).max().orElseThrow();
        double top = high.orElse(TOP_RATE_SHARE * Quantiles.of(rates, 0.5));
        Band widest = new Band(
                low.orElse(Math.max(
                        (recording.overlapOften() ? FEWEST_OVERLAPPING_CYCLES : FEWEST_CYCLES) / recording.seconds(),
                        LEAST_BOTTOM_SHARE * top / 4)),
                top);
        if (!(widest.high() > LEAST_BAND_RATIO * widest.low()
                && widest.high() <= fastest / 2
                && 2 * (widest.high() - widest.low()) * recording.seconds() >= 1)) {
            throw new InputException("The band from " + widest + " is too narrow for a window of " + recording.seconds()
                    + " s, or passes half the rate of " + fastest + " Hz. Change `f-low`, `f-high` or `window`.");
        }
        if (low.isPresent() && high.isPresent()) {
            return widest;
        }
        MarkLayout layout = recording.layout(widest);
        Resampler resampler = new Resampler(layout.rate(), recording.inputs());
        double[][] densities = new double[names.size()][];
        compute.forEach(
                names.size(),
                c -> densities[c] =
                        density(WindowSpectra.of(recording, names.get(c), layout, resampler), layout, rates[c]));
        double[] sum = new double[densities[0].length];
        Arrays.setAll(
                sum, k -> Arrays.stream(densities).mapToDouble(one -> one[k]).sum());
        if (Arrays.stream(sum).sum() == 0) {
            return widest;
        }
        double spacing = layout.rate() / layout.segment();
        int median = Quantiles.index(sum, 0.5);
        double needed = Math.min(
                top,
                Math.max(
                        4 * widest.low(),
                        spacing * Math.max(Quantiles.index(sum, 1 - POWER_SHARE_ABOVE) + 1, MEDIAN_FACTOR * median)));
        // A round number makes the grid's rate a simple ratio of the channels', which is quicker to resample.
        double upper = high.orElse(Double.parseDouble(Band.digits(needed, 2)));
        double lower = Math.min(
                upper / 3,
                Math.max(
                        LEAST_BOTTOM_SHARE * upper,
                        spacing * Math.min(Quantiles.index(sum, POWER_SHARE_BELOW), median / MEDIAN_FACTOR)));
        return new Band(low.orElse(Math.max(widest.low(), lower)), upper);
    }

    /** What each bin adds to the squared SNR, but for noise that is never taken to be far under the signals' peak. */
    private static double[] density(WindowSpectra spectra, MarkLayout layout, double rate) {
        double[] excess = new double[spectra.noise().length];
        double[] noise = new double[excess.length];
        double chance = 1 + 3 / Math.sqrt(Math.max(1, spectra.marks()));
        double clearest = 0;
        for (int k = 1; k < excess.length; k++) {
            double hertz = k * layout.rate() / layout.segment();
            // Undoes the gain of taking differences.
            double gain = Math.pow(Math.sin(Math.PI * k / layout.segment()), 2);
            noise[k] = spectra.noise()[k] / gain;
            if (layout.band().contains(hertz)
                    && hertz <= TOP_RATE_SHARE * rate
                    && noise[k] > 0
                    && spectra.signal()[k] > chance * spectra.noise()[k]) {
                excess[k] = spectra.signal()[k] / gain - noise[k];
                clearest = Math.max(clearest, excess[k] / noise[k]);
            }
        }
        double clear = clearest / 4;
        double peak = IntStream.range(0, excess.length)
                .filter(k -> excess[k] >= clear * noise[k])
                .mapToDouble(k -> excess[k])
                .max()
                .orElse(0);
        return IntStream.range(0, excess.length)
                .mapToDouble(k -> excess[k] == 0 ? 0 : excess[k] / (noise[k] + NOISE_FLOOR_SHARE * peak))
                .toArray();
    }
}

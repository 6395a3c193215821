package org.tpopt.scan.condition;

import java.util.Arrays;
import java.util.List;
import org.tpopt.scan.dsp.Quantiles;

/**
 * A one-sided power spectral density. Zero means that nothing is known there, as in PyCBC's files, and such frequencies
 * are not searched.
 *
 * @param frequencies hertz, rising, on any grid
 * @param power the recording's unit squared per hertz
 */
public record Spectrum(double[] frequencies, double[] power) {
    /** The density at a frequency, interpolated in its logarithm; zero outside the grid or beside a zero. */
    public double at(double frequency) {
        int above = firstFrom(frequency * (1 - 1e-12));
        if (above == frequencies.length) {
            return 0;
        }
        if (frequencies[above] <= frequency * (1 + 1e-12)) {
            return power[above];
        }
        if (above == 0 || power[above - 1] == 0 || power[above] == 0) {
            return 0;
        }
        double part = (frequency - frequencies[above - 1]) / (frequencies[above] - frequencies[above - 1]);
        return power[above - 1] * Math.pow(power[above] / power[above - 1], part);
    }

    /** Like {@link #at}, but the mean over a bin where the grid is finer than it, so that no line is missed. */
    public double over(double frequency, double width) {
        int from = firstFrom(frequency - width / 2);
        int to = firstFrom(frequency + width / 2);
        double centre = at(frequency);
        if (to - from < 2 || centre == 0) {
            return centre;
        }
        return Arrays.stream(power, from, to)
                .filter(value -> value > 0)
                .average()
                .orElse(0);
    }

    /** The spectrum in bins {@code low} to {@code high} of a segment, and zero in the others. */
    Spectrum onGrid(double rate, int segment, int low, int high) {
        double[] grid = new double[segment / 2 + 1];
        double[] values = new double[grid.length];
        Arrays.setAll(grid, k -> k * rate / segment);
        Arrays.setAll(values, k -> k < low || k > high ? 0 : over(grid[k], rate / segment));
        return new Spectrum(grid, values);
    }

    /** The median at each frequency of the finest grid among the spectra. */
    public static Spectrum median(List<Spectrum> spectra) {
        double[] grid = spectra.get(0).frequencies;
        for (Spectrum spectrum : spectra) {
            grid = spectrum.frequencies.length > grid.length ? spectrum.frequencies : grid;
        }
        double[] power = Arrays.stream(grid)
                .map(f ->
                        Quantiles.of(spectra.stream().mapToDouble(s -> s.at(f)).toArray(), 0.5))
                .toArray();
        return new Spectrum(grid, power);
    }

    private int firstFrom(double frequency) {
        int found = Arrays.binarySearch(frequencies, frequency);
        return found >= 0 ? found : -found - 1;
    }
}

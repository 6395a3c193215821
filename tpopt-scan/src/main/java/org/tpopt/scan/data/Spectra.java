package org.tpopt.scan.data;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Quantiles;

/** Moves spectra between grids of frequency. */
public final class Spectra {
    private Spectra() {}

    /** One that shares no array with its source. */
    public static Spectrum copy(Spectrum spectrum) {
        return new Spectrum(spectrum.frequencies().clone(), spectrum.power().clone());
    }

    /** Like {@link Spectrum#at}, but the mean over a bin where the grid is finer than it, so that no line is missed. */
    private static double over(Spectrum spectrum, double frequency, double width) {
        int from = Quantiles.firstFrom(spectrum.frequencies(), frequency - width / 2);
        int to = Quantiles.firstFrom(spectrum.frequencies(), frequency + width / 2);
        double centre = spectrum.at(frequency);
        if (to - from < 2 || centre == 0) {
            return centre;
        }
        return Arrays.stream(spectrum.power(), from, to)
                .filter(value -> value > 0)
                .average()
                .orElse(0);
    }

    /** The density at some frequencies, where that of the nearest known one stands in for any that is unknown. */
    static double[] everywhere(Spectrum spectrum, double[] hertz) {
        int[] known = IntStream.range(0, spectrum.power().length)
                .filter(k -> spectrum.power()[k] > 0)
                .toArray();
        Spectrum whole = new Spectrum(
                Arrays.stream(known).mapToDouble(k -> spectrum.frequencies()[k]).toArray(),
                Arrays.stream(known).mapToDouble(k -> spectrum.power()[k]).toArray());
        double[] grid = whole.frequencies();
        return Arrays.stream(hertz)
                .map(f -> grid.length == 0 ? 1 : whole.at(Math.max(grid[0], Math.min(grid[grid.length - 1], f))))
                .toArray();
    }

    /** The spectrum in bins {@code low} to {@code high} of a segment, and zero in the others. */
    static Spectrum onGrid(Spectrum spectrum, double rate, int segment, int low, int high) {
        double[] grid = new double[segment / 2 + 1];
        double[] values = new double[grid.length];
        Arrays.setAll(grid, k -> k * rate / segment);
        Arrays.setAll(values, k -> k < low || k > high ? 0 : over(spectrum, grid[k], rate / segment));
        return new Spectrum(grid, values);
    }

    /** The median of the densities that are known, of which there is one or more. */
    public static double level(Spectrum spectrum) {
        return Quantiles.of(
                Arrays.stream(spectrum.power()).filter(value -> value > 0).toArray(), 0.5);
    }

    /** The median at each frequency of the finest grid among the spectra. */
    public static Spectrum median(List<Spectrum> spectra) {
        double[] grid = spectra.get(0).frequencies();
        for (Spectrum spectrum : spectra) {
            grid = spectrum.frequencies().length > grid.length ? spectrum.frequencies() : grid;
        }
        double[] power = Arrays.stream(grid)
                .map(f ->
                        Quantiles.of(spectra.stream().mapToDouble(s -> s.at(f)).toArray(), 0.5))
                .toArray();
        return new Spectrum(grid, power);
    }
}

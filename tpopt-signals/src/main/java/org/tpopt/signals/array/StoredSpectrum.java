package org.tpopt.signals.array;

import java.io.IOException;
import java.util.Arrays;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;

/** Stored numbers as a noise spectrum, in float64 throughout: a strain's power, near 1e-46, underflows float32. */
public final class StoredSpectrum {
    private StoredSpectrum() {}

    /** From a column of frequencies and one of densities. */
    public static Spectrum ofColumns(String origin, Grid grid) throws IOException {
        return checked(origin, column(origin, grid, 0), column(origin, grid, 1));
    }

    /** From one column, whose row k is the density at k times {@code step} hertz. */
    public static Spectrum ofStep(String origin, Grid grid, double step) throws IOException {
        double[] densities = column(origin, grid, 0);
        double[] frequencies = new double[densities.length];
        Arrays.setAll(frequencies, k -> k * step);
        return checked(origin, frequencies, densities);
    }

    private static double[] column(String origin, Grid grid, int column) throws IOException {
        // Frequencies, densities and their squares take 24 bytes a row.
        if (grid.rows() > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 32)) {
            throw new InputException(origin + " has " + grid.rows() + " frequencies, too many for the heap."
                    + " Save a coarser spectrum, or raise the heap with JAVA_OPTS=-Xmx<size>.");
        }
        double[] values = new double[(int) grid.rows()];
        grid.readColumn(column, 0, values.length, values, 0);
        return values;
    }

    /** Infinite noise is how many programs mark a band that is unknown, which a {@link Spectrum} marks by zero. */
    private static Spectrum checked(String origin, double[] frequencies, double[] densities) {
        Arrays.setAll(densities, k -> densities[k] == Double.POSITIVE_INFINITY ? 0 : densities[k]);
        try {
            return new Spectrum(frequencies, densities);
        } catch (InputException e) {
            throw new InputException(origin + ": " + e.getMessage(), e);
        }
    }
}

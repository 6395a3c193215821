package org.tpopt.signals.array;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.InputException;
import org.tpopt.api.Spectrum;
import org.tpopt.api.Spectrum.Density;

/**
 * One of the noise spectra in a file, which is read only if it is chosen. It is float64 throughout: a strain's power,
 * near 1e-46, underflows float32.
 *
 * @param name its heading, its dataset or its column's number, by which the user may choose it
 * @param detector empty if the file names none
 * @param density what the file says that it is, if it does
 */
public record StoredSpectrum(String name, String detector, Optional<Density> density, SpectrumLoader loader) {
    /** Reads the densities as they are stored. */
    public interface SpectrumLoader {
        Spectrum load() throws IOException;
    }

    /** One whose name tells all that is known of it. */
    public static StoredSpectrum named(String name, SpectrumLoader loader) {
        return new StoredSpectrum(name, SpectrumWords.detector(name), SpectrumWords.density(name), loader);
    }

    /** Each column beside the frequencies, which are the first column unless another is headed so. */
    public static List<StoredSpectrum> ofTable(String origin, Grid grid, List<String> headings) throws IOException {
        if (headings.isEmpty() && startsWithRowNumbers(grid)) {
            return ofTable(origin, grid.columns(1, grid.columns() - 1), headings);
        }
        int hertz = IntStream.range(0, headings.size())
                .filter(column -> Headings.isFrequency(headings.get(column)))
                .findFirst()
                .orElse(0);
        double unit = headings.isEmpty() ? 1 : SpectrumWords.hertz(headings.get(hertz));
        List<StoredSpectrum> spectra = new ArrayList<>();
        for (int column = 0; column < grid.columns(); column++) {
            String heading = headings.isEmpty() ? "" : headings.get(column);
            if (column == hertz || (column < hertz && grid.columns() > 2 && Headings.isIndex(heading))) {
                continue;
            }
            Grid densities = grid.columns(column, 1);
            spectra.add(named(heading.isEmpty() ? Integer.toString(spectra.size() + 1) : heading, () -> {
                if (SpectrumWords.isLogarithm(heading)) {
                    throw new InputException(origin + ": its column '" + heading + "' holds logarithms. Save the"
                            + " density itself, which is 10^(dB / 10) for a power in decibels.");
                }
                double[] frequencies = column(origin, grid.columns(hertz, 1));
                Arrays.setAll(frequencies, k -> frequencies[k] * unit);
                return checked(origin, frequencies, column(origin, densities));
            }));
        }
        return spectra;
    }

    /** Whether it is as pandas writes an unnamed table: 0, 1, 2 and so on, then frequencies, then densities. */
    private static boolean startsWithRowNumbers(Grid grid) throws IOException {
        long last = grid.rows() - 1;
        return grid.columns() > 2
                && last > 1
                && grid.get(0, 0) == 0
                && grid.get(last, 0) == (double) last
                && Orientation.rises(grid.columns(1, 1));
    }

    /** The first column of a grid. */
    public static double[] column(String origin, Grid grid) throws IOException {
        // Frequencies, densities and their squares take 24 bytes a row.
        if (grid.rows() > Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 32)) {
            throw new InputException(origin + " has " + grid.rows() + " frequencies, too many for the heap."
                    + " Save a coarser spectrum, or raise the heap with JAVA_OPTS=-Xmx<size>.");
        }
        double[] values = new double[(int) grid.rows()];
        grid.readColumn(0, 0, values.length, values, 0);
        return values;
    }

    /** Infinite noise is how many programs mark a band that is unknown, which a {@link Spectrum} marks by zero. */
    public static Spectrum checked(String origin, double[] frequencies, double[] densities) {
        Arrays.setAll(densities, k -> densities[k] == Double.POSITIVE_INFINITY ? 0 : densities[k]);
        try {
            return new Spectrum(frequencies, densities);
        } catch (InputException e) {
            throw new InputException(origin + ": " + e.getMessage(), e);
        }
    }
}

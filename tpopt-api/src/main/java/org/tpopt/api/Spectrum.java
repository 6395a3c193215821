package org.tpopt.api;

import java.util.Arrays;

/**
 * A one-sided power spectral density. Zero means that nothing is known there, as in PyCBC's files, and such frequencies
 * are not searched. The arrays are shared, not copied.
 *
 * @param frequencies hertz, rising, on any grid
 * @param power the recording's unit squared per hertz
 */
public record Spectrum(double[] frequencies, double[] power) {
    /** What the numbers in a file of spectra are. */
    public enum Density {
        /** The power spectral density (PSD), per hertz. */
        POWER,
        /** Its square root, the amplitude spectral density (ASD). */
        AMPLITUDE
    }

    /** @throws InputException unless the frequencies rise, and each has a density that is finite and not negative */
    public Spectrum {
        if (frequencies.length != power.length) {
            throw new InputException("A spectrum has " + frequencies.length + " frequencies but " + power.length
                    + " densities. Give one for each.");
        }
        for (int k = 0; k < power.length; k++) {
            boolean rises = Double.isFinite(frequencies[k]) && (k == 0 || frequencies[k] > frequencies[k - 1]);
            if (!(rises && power[k] >= 0 && Double.isFinite(power[k]))) {
                throw new InputException("The spectrum has " + power[k] + " at " + frequencies[k] + " Hz, in row "
                        + (k + 1) + ". Frequencies must rise, and densities be zero or more.");
            }
        }
    }

    /** The density at a frequency, interpolated in its logarithm; zero outside the grid or beside a zero. */
    public double at(double frequency) {
        int found = Arrays.binarySearch(frequencies, frequency * (1 - 1e-12));
        int above = found >= 0 ? found : -found - 1;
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
}

package org.tpopt.scan.pipeline;

import java.util.List;
import java.util.Optional;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;

/**
 * The settings of a request that a span's triggers depend on.
 *
 * @param psds those that the user gave, in order of instrument
 * @param band the frequencies that may be searched
 * @param raw whether the data are known to be unprocessed
 * @param byChannel whether each channel of a match from marks is measured by itself too
 */
public record SpanSettings(
        double threshold,
        double clusterWindow,
        double gate,
        boolean exact,
        List<GivenPsd> psds,
        Band band,
        boolean raw,
        boolean byChannel) {

    /** The gate of a scan that sets none, in standard deviations of the whitened data. */
    public static final double DEFAULT_GATE = 50;

    /** Within about this SNR above the threshold, the search's shortcuts still lose some peaks. */
    private static final double SOFTNESS_SNR = 0.25;

    /** One instrument's PSD, or under the empty name that of all the others. */
    public record GivenPsd(String instrument, Spectrum psd) {}

    /** The PSD that the user gave for an instrument. Its own overrides the one for all, which comes first. */
    public Optional<Spectrum> psd(String instrument) {
        return psds.stream()
                .filter(given -> given.instrument.isEmpty() || given.instrument.equals(instrument))
                .map(GivenPsd::psd)
                .reduce((forAll, own) -> own);
    }

    /** The SNR from which few peaks are missed: the threshold is soft. */
    public double completeFrom() {
        return threshold + SOFTNESS_SNR;
    }

    /** Refuses a band that leaves less than {@code narrowest} hertz of what the model searches in a recording. */
    public void checkBand(String location, Band searched, double narrowest) {
        Band left = searched.within(band);
        if (!left.equals(searched) && left.high() - left.low() < narrowest) {
            throw new InputException("`f-low` and `f-high` leave too little to search. In " + location
                    + " this model searches " + searched + ": keep " + Band.hertz(narrowest) + " or more of that.");
        }
    }

    /** Says so if more was asked for than the model has. */
    public void noteBand(Band modelled, Progress progress) {
        if ((band.low() > 0 && band.low() < modelled.low())
                || (Double.isFinite(band.high()) && band.high() > modelled.high())) {
            progress.note("The model has only " + modelled + ", so " + modelled.within(band)
                    + " is searched. For more, fit one with `f-low` or `f-high`.");
        }
    }
}

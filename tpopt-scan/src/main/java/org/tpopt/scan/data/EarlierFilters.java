package org.tpopt.scan.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Quantiles;

/**
 * What was done to a recording before it came to us, as its spectrum shows. A filter H turns signal and noise into H (s
 * + n), and whitening by their own spectrum |H|^2 S gives (s + n) / sqrt(S) again, wherever enough is left. But the
 * templates must then be weighted by 1 / sqrt(S). By the spectrum of the data, the emptiest band would seem the best.
 *
 * @param power in each bin, what the data are whitened by; zero where they are not searched
 * @param unfiltered what the templates are weighted by; zero in the same bins
 */
public record EarlierFilters(double[] power, double[] unfiltered, List<Caveat> caveats) {

    /** Where a filter left less than this share of the power, its ripple, its phase or rounding has spoilt the signal. */
    private static final double LEAST_POWER_SHARE = 1e-2;

    /** Power this far under the band's median was filtered out, whatever the shape of the rest. */
    private static final double REMOVED_POWER_SHARE = 1e-4;

    /** The most by which the cells of whitened data differ, as the logarithm of a ratio of powers. */
    private static final double FLAT_LOG_RATIO = Math.log(2);

    /** Data are called whitened if they are flat where the typical noise varies by this factor. */
    private static final double COLOURED_FACTOR = 3;

    /** Noise within this factor of the typical noise is in its units, and so white by nature if at all. */
    private static final double SAME_UNITS_FACTOR = 1e8;

    private static final int BANDS_SHOWN = 6;

    /**
     * Judges a spectrum on the grid of a segment, which is zero where it is unknown. One that shows no filter is left
     * exactly as it is.
     *
     * @param band some of its frequencies, which are not all zero
     */
    static EarlierFilters of(Spectrum spectrum, Band band, Assumptions assumptions) {
        double[] power = spectrum.power().clone();
        double[] hertz = spectrum.frequencies();
        int[] bins = IntStream.range(1, power.length)
                .filter(k -> power[k] > 0 && band.contains(hertz[k]))
                .toArray();
        if (assumptions.raw() || bins.length == 0) {
            return new EarlierFilters(power, power, List.of());
        }
        Cells cells = new Cells(bins, hertz[1]);
        double[] white = new double[power.length];
        Arrays.fill(white, 1);
        Optional<double[]> typical = assumptions.model().typicalNoise().map(noise -> Spectra.everywhere(noise, hertz));
        Optional<Stopbands.Plateau> flat = typical.flatMap(noise -> flatPart(cells, power, noise));
        boolean whitened = flat.isPresent() && isInOtherUnits(flat.get(), typical.orElseThrow()[bins[bins.length / 2]]);
        // Flat in part, and in the usual units, is what a gentle high-pass leaves of the typical noise.
        boolean likeWhite = whitened || flat.filter(part -> part.first() == 0).isPresent();
        Optional<Stopbands> stopbands = Stopbands.find(
                cells, power, typical.filter(noise -> !likeWhite).orElse(white), typical.isPresent() && !likeWhite);
        if (typical.isEmpty()) {
            stopbands = stopbands.map(found -> unlessLikeTheSignals(found, cells, power, assumptions.model()));
        }
        double[] unfiltered = power.clone();
        BitSet stopped = stopbands.map(Stopbands::stopped).orElseGet(BitSet::new);
        if (!stopped.isEmpty()) {
            double[] smooth = stopbands.orElseThrow().unfiltered();
            // The few bins beyond the band, which keep its edges sharp, follow the nearest.
            Arrays.setAll(
                    unfiltered,
                    k -> power[k] == 0
                            ? 0
                            : Math.max(power[k], smooth[Math.max(bins[0], Math.min(bins[bins.length - 1], k))]));
        }
        double least = REMOVED_POWER_SHARE * Spectra.level(spectrum);
        for (int k = 0; k < power.length; k++) {
            if (power[k] > 0
                    && (power[k] < LEAST_POWER_SHARE * unfiltered[k] || (stopbands.isEmpty() && power[k] <= least))) {
                stopped.set(k, band.contains(hertz[k]));
                power[k] = 0;
                unfiltered[k] = 0;
            }
        }
        List<Caveat> caveats = new ArrayList<>();
        if (whitened) {
            double[] colour = typical.orElseThrow();
            double quietest = cells.bins().mapToDouble(k -> colour[k]).min().orElseThrow();
            Arrays.setAll(unfiltered, k -> unfiltered[k] * colour[k] / quietest);
            caveats.add(Caveat.of(
                    Caveat.Concern.WHITENED,
                    0,
                    "The data were already whitened: their spectrum is flat from %s. Templates are weighted by the"
                            + " model's typical noise, so SNRs may be a little low. If the noise is white by nature, say `raw`.",
                    cells.band(flat.orElseThrow().first(), flat.orElseThrow().last())));
        }
        if (!stopped.isEmpty()) {
            caveats.add(filtered(stopped, bins, hertz));
        }
        return new EarlierFilters(power, unfiltered, caveats);
    }

    /** The cells over which the spectrum is at its highest, and flat though the typical noise is not. */
    private static Optional<Stopbands.Plateau> flatPart(Cells cells, double[] power, double[] typical) {
        double[] levels = cells.medians(k -> Math.log(power[k]));
        double[] colours = cells.medians(k -> typical[k]);
        return Stopbands.plateau(cells, levels, FLAT_LOG_RATIO).filter(flat -> {
            DoubleSummaryStatistics colour =
                    Arrays.stream(colours, flat.first(), flat.last() + 1).summaryStatistics();
            return colour.getMax() > COLOURED_FACTOR * colour.getMin()
                    && 2 * (flat.last() - flat.first()) > cells.count()
                    && Quantiles.of(levels, 0.95) < flat.level() + FLAT_LOG_RATIO;
        });
    }

    private static boolean isInOtherUnits(Stopbands.Plateau flat, double typical) {
        return Math.abs(flat.level() - Math.log(typical)) > Math.log(SAME_UNITS_FACTOR);
    }

    /**
     * A model with no typical noise takes it for white. But signals that fill their recording, as heartbeats do, give it
     * their own spectrum; so only a band that is empty by both measures was filtered.
     */
    private static Stopbands unlessLikeTheSignals(Stopbands byWhite, Cells cells, double[] power, SignalTraits model) {
        if (byWhite.stopped().isEmpty()) {
            return byWhite;
        }
        float[] ones = new float[power.length];
        cells.bins().forEach(k -> ones[k] = 1);
        double[] shares = model.meanShares(cells.spacing(), ones);
        // A waveform ends abruptly, where it has become faint.
        double faintest = REMOVED_POWER_SHARE * Arrays.stream(shares).max().orElseThrow();
        Arrays.setAll(shares, k -> Math.max(faintest, shares[k]));
        return Stopbands.find(cells, power, shares, false)
                .map(bySignals -> {
                    bySignals.stopped().and(byWhite.stopped());
                    Arrays.setAll(
                            bySignals.unfiltered(), k -> Math.min(bySignals.unfiltered()[k], byWhite.unfiltered()[k]));
                    return bySignals;
                })
                .orElse(byWhite);
    }

    private static Caveat filtered(BitSet stopped, int[] bins, double[] hertz) {
        List<String> bands = new ArrayList<>();
        for (int from = stopped.nextSetBit(0); from >= 0; ) {
            int to = from;
            // Lines may stand in a stopband, and its edge is ragged.
            for (int next = from; next >= 0 && next <= 1.1 * to + 2; next = stopped.nextSetBit(next + 1)) {
                to = next;
            }
            bands.add(describe(new Band(hertz[from], hertz[to]), from <= bins[0] + 1, to >= bins[bins.length - 1] - 1));
            from = stopped.nextSetBit(to + 1);
        }
        return Caveat.of(
                Caveat.Concern.FILTERED,
                stopped.cardinality(),
                "The data were already filtered: little is left %s%s. The rest was searched; unfiltered data would give"
                        + " higher SNRs. If the noise is that quiet by nature, say `raw`.",
                String.join(", ", bands.subList(0, Math.min(BANDS_SHOWN, bands.size()))),
                bands.size() > BANDS_SHOWN ? " and elsewhere" : "");
    }

    private static String describe(Band stopped, boolean atBottom, boolean atTop) {
        if (atBottom != atTop) {
            return atBottom
                    ? "below " + Band.hertz(stopped.high()) + " (a high-pass)"
                    : "above " + Band.hertz(stopped.low()) + " (a low-pass)";
        }
        return stopped.high() < 1.1 * stopped.low()
                ? "at " + Band.hertz((stopped.low() + stopped.high()) / 2) + " (a notch)"
                : "from " + stopped;
    }
}

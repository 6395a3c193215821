package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.network.follow.Candidate;

/**
 * Whether another run's background knows noise as bad as this run's. The run may hold many signals, which the tests must
 * not take for glitches.
 */
record BackgroundFit(TemplateFamily model, Background background, Scoring scoring, CoincidencePValues coincidences) {

    /**
     * A count of glitches is too high if it passes this many times what is expected: their rate varies from day to day.
     */
    private static final double EXCESS_FACTOR = 3;

    /** It must pass that by this many too, which chance gives where few are expected. */
    private static final double EXCESS_COUNT = 3;

    /** Noise of this many times the amplitude is from an instrument in another state. */
    private static final double NOISIER_FACTOR = 2;

    private static final String REMEDY = " Save a background from data like these, or leave out `background`.";

    List<Caveat> caveats(InstrumentResult own) {
        List<Caveat> caveats = new ArrayList<>();
        NoiseModel noise = background.noise(own.instrument());
        double seconds = Intervals.total(own.searched());
        if (noise.seconds() > 0) {
            // A background with no glitch shows only that they come less than about once in its time.
            double once = seconds / noise.seconds();
            // Several backgrounds have more candidates than the one whose glitches are used.
            double runs = seconds
                    / Math.max(
                            noise.seconds(), background.alone(own.instrument()).seconds());
            tooMany(
                            (double) NoiseModel.sineGaussians(model, own.tail()).count(),
                            noise.sineGaussianRate() * seconds + once)
                    .or(() -> tooMany(loudGlitches(own, Math.max(1, 1 / runs)), Math.max(1, runs)))
                    .ifPresent(caveats::add);
        } else if (seconds > 0) {
            caveats.add(Caveat.of(
                    Caveat.Concern.UNLIKE_BACKGROUND,
                    0,
                    "The background has none of its data, so its false-alarm rates may not hold here." + REMEDY));
        }
        double factor = Math.sqrt(own.spectrum().map(Spectra::level).orElse(0.0)
                / background.levels().getOrDefault(own.instrument(), Double.NaN));
        if (factor >= NOISIER_FACTOR) {
            caveats.add(Caveat.of(
                    Caveat.Concern.UNLIKE_BACKGROUND,
                    factor,
                    "The noise has %s times the amplitude of the background's, whose false-alarm rates may not hold here."
                            + REMEDY,
                    Band.digits(factor, 2)));
        }
        return caveats;
    }

    /**
     * About how many glitches are louder than all but {@code rank} of the background's candidates. The other instruments
     * speak against half of all glitches, and against few signals.
     */
    private double loudGlitches(InstrumentResult own, double rank) {
        Rates rates = background.alone(own.instrument());
        double[] pValues = own.candidates().stream()
                .filter(candidate -> rates.louder(scoring.score(candidate).stat()) < rank)
                .mapToDouble(Candidate::time)
                .map(coincidences::pValue)
                .filter(Double::isFinite)
                .toArray();
        long glitches = 2 * Arrays.stream(pValues).filter(p -> p > 0.5).count();
        // Where they are few among the loud candidates, they may be the unluckiest of many signals.
        return 2 * glitches < pValues.length ? 0 : Math.min(glitches, pValues.length);
    }

    private static Optional<Caveat> tooMany(double seen, double expected) {
        return seen <= EXCESS_FACTOR * expected + EXCESS_COUNT
                ? Optional.empty()
                : Optional.of(Caveat.of(
                        Caveat.Concern.UNLIKE_BACKGROUND,
                        seen / expected,
                        "The noise is much worse than the background's: it has about %s loud glitches, where that would"
                                + " give %s or fewer. False-alarm rates are too low, so noise may be called significant."
                                + REMEDY,
                        Band.digits(seen, 2),
                        Band.digits(Math.ceil(expected), 2)));
    }
}

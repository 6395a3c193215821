package org.tpopt.scan.network.rank;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.Caveat;
import org.tpopt.scan.data.NoiseChecks;
import org.tpopt.scan.data.Spectra;
import org.tpopt.scan.dsp.Band;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.gw.SourceModel;
import org.tpopt.scan.network.follow.Candidate;
import org.tpopt.scan.network.follow.GlitchTests;

/** What only the whole run shows: an instrument that is of no use, and candidates that are echoes of something far louder. */
public final class NetworkChecks {
    /** An observatory with this many times the best one's noise amplitude adds under 0.2% to a network SNR. */
    private static final double DEAF_FACTOR = 20;

    /**
     * A template that crosses a loud signal's track takes up to a tenth or so of its SNR, in every instrument at once.
     * The larger echoes fail the chi-squared; those under this share can pass it, with some help from the noise.
     */
    private static final double PASSING_ECHO_SHARE = 0.02;

    /** The whitening filter spreads anything by about so many signal windows. */
    private static final double SPREAD_WINDOWS = 2;

    /**
     * Two instruments are copies if their first so many peaks agree, which independent noise has next to no chance of.
     */
    private static final int FEWEST_COPIED = 3;

    /** The difference in SNR under which two peaks agree: that of rounding the samples. */
    private static final double COPIED_SNR = 1e-4;

    private NetworkChecks() {}

    /** Each instrument's found, without echoes among its candidates, and with what there is to say. */
    public static List<InstrumentResult> apply(TemplateFamily model, List<InstrumentResult> found) {
        List<Interval> gatedTogether = InstrumentResult.shared(found, InstrumentResult::gated);
        return found.stream()
                .map(one -> withoutEchoes(model, one, gatedTogether)
                        .withCaveats(useless(model.sources(), one, found).or(() -> copied(one, found)).stream()
                                .toList()))
                .toList();
    }

    /** Copies agree at zero lag and in no slide, so all their noise looks significant. The later name is told. */
    private static Optional<Caveat> copied(InstrumentResult one, List<InstrumentResult> all) {
        return all.stream()
                .filter(other -> other.instrument().compareTo(one.instrument()) < 0 && sameSnrs(one, other))
                .findFirst()
                .map(other -> Caveat.of(
                        Caveat.Concern.COPIED,
                        0,
                        "Its peaks are just those of %s, so the two seem to be the same data, and no false-alarm rate"
                                + " holds. Check that each has its own recording.",
                        other.instrument()));
    }

    private static boolean sameSnrs(InstrumentResult one, InstrumentResult other) {
        int count = Math.min(one.tail().size(), other.tail().size());
        return count >= FEWEST_COPIED
                && IntStream.range(0, FEWEST_COPIED)
                        .allMatch(i -> Math.abs(one.tail().get(i).snr()
                                        - other.tail().get(i).snr())
                                < COPIED_SNR);
    }

    private static InstrumentResult withoutEchoes(
            TemplateFamily model, InstrumentResult one, List<Interval> gatedTogether) {
        double spread = SPREAD_WINDOWS * model.signalWindow();
        List<Caveat> caveats = new ArrayList<>();
        List<Candidate> candidates = new ArrayList<>(one.candidates());
        double quietest = candidates.stream()
                .mapToDouble(candidate -> candidate.peak().snr())
                .min()
                .orElse(0);
        for (Candidate loud : one.candidates()) {
            double echo = PASSING_ECHO_SHARE * Math.sqrt(2 * GlitchTests.energy(loud.peak()));
            Interval shadow = Intervals.widen(loud.peak().times(model), spread);
            if (echo > quietest) {
                candidates.removeIf(candidate -> candidate.peak().snr() < echo
                        && Intervals.overlap(candidate.peak().times(model), shadow));
                caveats.add(Caveat.of(
                                Caveat.Concern.OVERSHADOWED,
                                echo,
                                "A signal of SNR %s has echoes in other templates. No event with under %s%% of its SNR"
                                        + " is sought where it would overlap it.",
                                Band.digits(loud.peak().snr(), 2),
                                Band.digits(100 * PASSING_ECHO_SHARE, 1))
                        .at(List.of(shadow)));
            }
        }
        List<Interval> gates = Intervals.intersection(one.gated(), gatedTogether);
        if (!gates.isEmpty()) {
            List<Interval> shadows = Intervals.union(
                    gates.stream().map(gate -> Intervals.widen(gate, spread)).toList());
            candidates.removeIf(candidate -> Intervals.find(shadows, candidate.time()) >= 0);
            caveats.add(Caveat.of(
                            Caveat.Concern.GATED_TOGETHER,
                            0,
                            "Another detector was gated at the same time as this one, as by a very loud signal that no template"
                                    + " fits. No event is sought in these times. Check `model`, or see it"
                                    + " with `gate 0`.")
                    .at(shadows));
        }
        return one.withCandidates(candidates).withCaveats(Caveat.merge(caveats));
    }

    private static Optional<Caveat> useless(SourceModel sources, InstrumentResult one, List<InstrumentResult> all) {
        if (one.searched().isEmpty()) {
            return Optional.of(Caveat.of(
                    Caveat.Concern.UNSEARCHED,
                    0,
                    "Nothing could be searched, so it takes part in no event. Its data are unreadable, NaN, constant,"
                            + " marked unfit, or in pieces that are too short."));
        }
        // Only observatories are known to record in the same unit.
        Optional<InstrumentResult> best = all.stream()
                .filter(other -> other.spectrum().isPresent()
                        && sources.isSite(one.instrument())
                        && sources.isSite(other.instrument()))
                .min(Comparator.comparingDouble(NetworkChecks::amplitude));
        return best.filter(other -> amplitude(one) >= DEAF_FACTOR * amplitude(other))
                .map(other -> Caveat.of(
                        Caveat.Concern.INSENSITIVE,
                        0,
                        "Its noise has %s times the amplitude of %s's, so it can confirm next to nothing. If the two"
                                + " are in different units, rescale them to strain.",
                        NoiseChecks.factor(amplitude(one) / amplitude(other)),
                        other.instrument()));
    }

    private static double amplitude(InstrumentResult one) {
        return Math.sqrt(one.spectrum().map(Spectra::level).orElse(Double.NaN));
    }
}

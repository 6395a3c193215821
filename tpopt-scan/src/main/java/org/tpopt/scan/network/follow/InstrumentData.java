package org.tpopt.scan.network.follow;

import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.LiveTime;
import org.tpopt.scan.data.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.SineGaussianBank;
import org.tpopt.scan.family.SnrPeak;

/** One instrument's span, ready for follow-ups. For one thread. */
public final class InstrumentData {
    /**
     * A candidate of this SNR, after the tests for glitches, is taken out of the residual. Another template takes up to a tenth or so of a
     * signal's SNR where their tracks cross, which under this is lost in the noise.
     */
    private static final double LOUD_SNR = 8;

    /** Under this SNR, a measurement has too little to lose for the sine-Gaussian test to be worth its time. */
    private static final double LEAST_TESTED_SNR = 4;

    public final String instrument;
    final Whitened data;

    /** The data without the waveforms of the loud candidates. */
    private final Whitened residual;

    final LiveTime live;
    private final SineGaussianBank sineGaussians;
    final double[] inverseNoise;
    private final HarmonicSearch harmonics;

    /** Where a signal's peak may be sought. */
    final List<Interval> searched;

    private final List<Candidate> candidates;
    private final double[] candidateTimes;

    /** Takes its candidates in order of time. */
    public InstrumentData(
            String instrument,
            Whitened data,
            List<Interval> searched,
            List<Candidate> candidates,
            BinnedFamily family,
            Lanes lanes) {
        this.instrument = instrument;
        this.data = data;
        this.searched = searched;
        this.candidates = candidates;
        candidateTimes = candidates.stream().mapToDouble(Candidate::time).toArray();
        residual = Residual.without(
                family.model,
                data,
                candidates.stream()
                        .filter(candidate -> isLoud(candidate) && Intervals.find(data.usable(), candidate.time()) >= 0)
                        .map(Candidate::peak)
                        .toList());
        live = new LiveTime(data.samples());
        sineGaussians = new SineGaussianBank(family.model, data, lanes);
        harmonics = new HarmonicSearch(family, data, live, lanes);
        inverseNoise = family.bins.inverseNoise(data.whitener());
    }

    /**
     * The data in which another instrument's candidate is sought. A loud signal leaves echoes in other templates, which agree
     * between the instruments at zero lag and in no slide, and so would make noise significant. A quiet candidate is
     * therefore sought in the residual. Its slides to the loud signal's own time are outranked anyway.
     *
     * @param seconds within which a candidate of this instrument is of the same event, and must not be taken out
     */
    Whitened dataFor(Candidate followed, double seconds) {
        return isLoud(followed) || near(followed.time(), seconds).stream().anyMatch(InstrumentData::isLoud)
                ? data
                : residual;
    }

    /**
     * A measurement of another instrument's template, with its sine-Gaussian. Where both have a candidate with clear harmonics,
     * those are sought for it too: the few templates of a follow-up cannot fit so loud a signal, which would pass for a glitch.
     *
     * @param seconds within which that candidate is of the same signal
     */
    SnrPeak tested(SnrPeak peak, Candidate followed, double seconds) {
        SnrPeak tested = sineGaussians.test(peak, LEAST_TESTED_SNR);
        return followed.peak().hasClearHarmonics()
                        && near(peak.time(), seconds).stream()
                                .anyMatch(own -> own.peak().hasClearHarmonics())
                ? harmonics.measure(tested)
                : tested;
    }

    private List<Candidate> near(double time, double seconds) {
        return candidates.subList(
                Quantiles.firstFrom(candidateTimes, time - seconds),
                Quantiles.firstFrom(candidateTimes, Math.nextUp(time + seconds)));
    }

    private static boolean isLoud(Candidate candidate) {
        return candidate.energy() >= LOUD_SNR * LOUD_SNR / 2;
    }

    public boolean covers(double time) {
        return Intervals.find(searched, time) >= 0;
    }

    /** Whether it has a better candidate than another instrument's, within some seconds of a time. */
    boolean outranks(Candidate rival, double time, double seconds) {
        for (Candidate own : near(time, seconds)) {
            double lead = own.doubted().evidence() - rival.doubted().evidence();
            if (lead > 0 || (lead == 0 && instrument.compareTo(rival.instrument()) < 0)) {
                return true;
            }
        }
        return false;
    }

    /**
     * The {@code count} searched times, or as many as there are, that lie nearest to one, a step apart and in order.
     */
    double[] slidTimes(double time, double nearest, double step, int count) {
        double extent =
                searched.get(searched.size() - 1).end() - searched.get(0).start();
        return IntStream.range(0, (int) Math.min(Integer.MAX_VALUE, 2 * extent / step))
                .mapToDouble(i -> time + (i % 2 == 0 ? 1 : -1) * (nearest + (i >> 1) * step))
                .filter(this::covers)
                .limit(count)
                .sorted()
                .toArray();
    }
}

package org.tpopt.scan.network.follow;

import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.data.condition.LiveTime;
import org.tpopt.scan.data.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.family.BinnedFamily;
import org.tpopt.scan.family.Residual;
import org.tpopt.scan.family.SineGaussianBank;

/** One instrument's span, ready for follow-ups. For one thread. */
public final class InstrumentData {
    /**
     * An alert of this SNR, after the tests for glitches, is taken out of the residual. Another template takes up to a tenth or so of a
     * signal's SNR where their tracks cross, which under this is lost in the noise.
     */
    private static final double LOUD_SNR = 8;

    public final String instrument;
    final Whitened data;

    /** The data without the waveforms of the loud alerts. */
    private final Whitened residual;

    final LiveTime live;
    final SineGaussianBank pulses;
    final double[] inverseNoise;

    /** Where a signal's peak may be sought. */
    final List<Interval> searched;

    private final List<Candidate> alerts;
    private final double[] alertTimes;

    /** Takes its alerts in order of time. */
    public InstrumentData(
            String instrument,
            Whitened data,
            List<Interval> searched,
            List<Candidate> alerts,
            BinnedFamily family,
            Lanes lanes) {
        this.instrument = instrument;
        this.data = data;
        this.searched = searched;
        this.alerts = alerts;
        alertTimes = alerts.stream().mapToDouble(Candidate::time).toArray();
        residual = Residual.without(
                family.model,
                data,
                alerts.stream()
                        .filter(alert -> isLoud(alert) && Intervals.find(data.usable(), alert.time()) >= 0)
                        .map(Candidate::peak)
                        .toList());
        live = new LiveTime(data.samples());
        pulses = new SineGaussianBank(family.model, data, lanes);
        inverseNoise = family.bins.inverseNoise(data.whitener());
    }

    /**
     * The data in which another instrument's alert is sought. A loud signal leaves echoes in other templates, which agree
     * between the instruments at the true time and in no slide, and so would make noise significant. A quiet alert is
     * therefore sought in the residual. Its slides to the loud signal's own time are outranked anyway.
     *
     * @param seconds within which an alert of this instrument is of the same event, and must not be taken out
     */
    Whitened dataFor(Candidate followed, double seconds) {
        return isLoud(followed) || near(followed.time(), seconds).stream().anyMatch(InstrumentData::isLoud)
                ? data
                : residual;
    }

    private List<Candidate> near(double time, double seconds) {
        return alerts.subList(
                Quantiles.firstFrom(alertTimes, time - seconds),
                Quantiles.firstFrom(alertTimes, Math.nextUp(time + seconds)));
    }

    private static boolean isLoud(Candidate alert) {
        return alert.energy() >= LOUD_SNR * LOUD_SNR / 2;
    }

    public boolean covers(double time) {
        return Intervals.find(searched, time) >= 0;
    }

    /** Whether it has a better alert than another instrument's, within some seconds of a time. */
    boolean outranks(Candidate rival, double time, double seconds) {
        for (Candidate own : near(time, seconds)) {
            double lead = own.evidence() - rival.evidence();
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

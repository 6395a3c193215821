package org.tpopt.scan.follow;

import java.util.List;
import java.util.stream.IntStream;
import org.tpopt.core.math.Lanes;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.LiveTime;
import org.tpopt.scan.condition.Whitened;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.dsp.Quantiles;
import org.tpopt.scan.optimise.PulseBank;

/** One instrument's span, ready for follow-ups. For one thread. */
public final class Observing {
    final String instrument;
    final Whitened data;
    final LiveTime live;
    final PulseBank pulses;
    final double[] inverseNoise;

    /** Where a signal's peak may be sought. */
    final List<Interval> searched;

    private final List<Alert> alerts;
    private final double[] alertTimes;

    /** Takes its alerts in order of time. */
    public Observing(
            String instrument,
            Whitened data,
            List<Interval> searched,
            List<Alert> alerts,
            BinnedFamily family,
            Lanes lanes) {
        this.instrument = instrument;
        this.data = data;
        this.searched = searched;
        this.alerts = alerts;
        alertTimes = alerts.stream().mapToDouble(Alert::time).toArray();
        live = new LiveTime(data.samples());
        pulses = new PulseBank(family.model, data, lanes);
        inverseNoise = family.inverseNoise(data.whitener());
    }

    boolean covers(double time) {
        return Intervals.find(searched, time) >= 0;
    }

    /** Whether it has a better alert than another instrument's, within some seconds of a time. */
    boolean outranks(Alert rival, double time, double seconds) {
        for (int i = Quantiles.firstFrom(alertTimes, time - seconds);
                i < alertTimes.length && alertTimes[i] <= time + seconds;
                i++) {
            double lead = alerts.get(i).evidence() - rival.evidence();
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

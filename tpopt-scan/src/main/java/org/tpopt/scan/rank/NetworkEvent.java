package org.tpopt.scan.rank;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tpopt.scan.Event;
import org.tpopt.scan.Trigger;

/**
 * An event of any number of instruments.
 *
 * @param triggers in order of instrument
 * @param followed the one whose follow-up found the others; its time and parameters stand for the event
 * @param match of its template with the others' common one
 */
public record NetworkEvent(
        List<RankedTrigger> triggers, RankedTrigger followed, double match, double stat, double far, int louderSlides)
        implements Event {
    @Override
    public double time() {
        return followed.time();
    }

    @Override
    public Map<String, Double> parameters() {
        return followed.parameters();
    }

    @Override
    public double snr() {
        return Math.sqrt(
                triggers.stream().mapToDouble(one -> one.snr() * one.snr()).sum());
    }

    /** Whether only one instrument was observing, so that no time slide can judge it. */
    public boolean isAlone() {
        return triggers.size() == 1;
    }

    /** Their names, with spaces between. */
    public String instruments() {
        return triggers.stream().map(Trigger::instrument).collect(Collectors.joining(" "));
    }
}

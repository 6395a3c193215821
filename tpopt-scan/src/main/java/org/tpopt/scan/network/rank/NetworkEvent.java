package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.tpopt.scan.Event;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.family.TemplatePoint;

/**
 * An event of any number of instruments.
 *
 * @param triggers in order of instrument
 * @param followed the one whose follow-up found the others; its time stands for the event
 * @param bestFit the template that fits all the instruments best
 * @param ratedStat the stat that its rate goes by, which is lower if one instrument carries it
 * @param match of the followed one's template with the others' common one
 */
public record NetworkEvent(
        List<RankedTrigger> triggers,
        RankedTrigger followed,
        TemplatePoint bestFit,
        double match,
        double stat,
        double ratedStat,
        double far,
        int louderSlides,
        String carriedBy)
        implements Event {
    @Override
    public double time() {
        return followed.time();
    }

    @Override
    public Map<String, Double> parameters() {
        return followed.model().namedParameters(bestFit);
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

package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.tpopt.api.Table;
import org.tpopt.scan.Event;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.family.TemplatePoint;
import org.tpopt.scan.gw.SourcePosterior;

/**
 * An event of any number of instruments.
 *
 * @param triggers in order of instrument
 * @param followed the one whose follow-up found the others; its time stands for the event
 * @param bestFit the template that fits all the instruments best
 * @param ratedStat the stat that its rate goes by, which is lower if one instrument carries it
 * @param match of the followed one's template with the others' common one
 * @param source its posterior, if it is announced and the model has one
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
        String carriedBy,
        double pAstro,
        Optional<SourcePosterior> source)
        implements Event {
    public NetworkEvent withEstimates(double probability, Optional<SourcePosterior> posterior) {
        return new NetworkEvent(
                triggers,
                followed,
                bestFit,
                match,
                stat,
                ratedStat,
                far,
                louderSlides,
                carriedBy,
                probability,
                posterior);
    }

    @Override
    public Optional<Table> posterior() {
        return source.map(SourcePosterior::table);
    }

    /** The triggers that no glitch has spoilt. */
    public List<RankedTrigger> heard() {
        return triggers.stream().filter(one -> !one.peak().isSetAside()).toList();
    }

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

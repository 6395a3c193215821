package org.tpopt.scan.network.report;

import java.util.List;
import java.util.Map;
import org.tpopt.scan.network.rank.NetworkEvent;
import org.tpopt.scan.network.rank.RankedTrigger;

/** Reads the data around events again. */
public interface EventData {
    /** In the triggers' order, without those whose data can no longer be read. */
    Map<RankedTrigger, EventPlot> plots(List<RankedTrigger> triggers);

    /** One for each instrument that no glitch has spoilt, in order of name. */
    List<BestFit> bestFits(NetworkEvent event);
}

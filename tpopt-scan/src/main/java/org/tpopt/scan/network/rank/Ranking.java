package org.tpopt.scan.network.rank;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.tpopt.api.InputException;
import org.tpopt.api.Option;
import org.tpopt.api.Options;
import org.tpopt.scan.Trigger;
import org.tpopt.scan.dsp.Clusters;
import org.tpopt.scan.family.SnrPeak;
import org.tpopt.scan.family.TemplateFamily;
import org.tpopt.scan.spi.Coincidence;
import org.tpopt.scan.spi.Measurement;
import org.tpopt.scan.spi.RankingStatistic;

/**
 * Applies the chosen {@link RankingStatistic}, and refuses a value that could not be put in order. Safe for many
 * threads.
 */
public final class Ranking {
    private final String name;
    private final RankingStatistic.Ranker ranker;
    private final TemplateFamily model;
    private final String description;

    public Ranking(RankingStatistic statistic, Options options, TemplateFamily model) {
        name = statistic.name();
        ranker = statistic.ranker(options.scopedTo(name));
        this.model = model;
        Map<String, String> set = options.scopedTo(name).asMap();
        description = name
                + statistic.options().stream()
                        .map(Option::name)
                        .filter(set::containsKey)
                        .map(key -> " " + key + "=" + set.get(key))
                        .collect(Collectors.joining());
    }

    public TemplateFamily model() {
        return model;
    }

    /** The statistic's name, with those of its options that were set. */
    @Override
    public String toString() {
        return description;
    }

    /** The peaks that nothing within {@code window} seconds outranks, in order of time. */
    public List<RankedTrigger> cluster(String instrument, List<SnrPeak> peaks, double window) {
        List<RankedTrigger> triggers =
                peaks.stream().map(peak -> rank(instrument, peak)).toList();
        return Clusters.loudest(triggers, Trigger::time, Trigger::stat, window);
    }

    RankedTrigger rank(String instrument, SnrPeak peak) {
        Measurement unranked = new RankedTrigger(instrument, peak, model, Double.NaN);
        return new RankedTrigger(instrument, peak, model, finite(ranker.rank(unranked), unranked));
    }

    double rank(Coincidence coincidence) {
        return finite(ranker.rank(coincidence), coincidence.measurements().get(0));
    }

    private double finite(double stat, Measurement where) {
        if (!Double.isFinite(stat)) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "The ranking statistic '%s' gives %s for %s at %.4f. Mend it, or choose another with `ranking NAME`.",
                    name,
                    stat,
                    where.instrument(),
                    where.time()));
        }
        return stat;
    }
}

package org.tpopt.scan.spi;

import org.tpopt.api.Options;
import org.tpopt.api.Provider;

/**
 * Says how much a trigger or a coincidence looks like a signal: the outputs' column {@code stat}. It decides which of
 * some neighbouring triggers is kept, and the false-alarm rates, since time slides are ranked by it too.
 */
public interface RankingStatistic extends Provider {
    Ranker ranker(Options options);

    /**
     * The statistic at some options. Its values are finite and on the scale of an SNR, since a trigger is dropped if it
     * ranks far under the scan's threshold. They depend on the argument alone, and many threads ask at once.
     */
    interface Ranker {
        double rank(Measurement measurement);

        /** Of an event, or of a time slide. By default the ranks of its measurements, in quadrature. */
        default double rank(Coincidence coincidence) {
            double squares = 0;
            for (Measurement measurement : coincidence.measurements()) {
                squares += Math.pow(rank(measurement), 2);
            }
            return Math.sqrt(squares);
        }
    }
}

package org.tpopt.cli.scan;

import com.google.inject.AbstractModule;
import com.google.inject.Provides;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.scan.RecordingScanner;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Binds the ranking statistic and the executor of the given names, and the scanner. */
public final class ScanWiring extends AbstractModule {
    private final String ranking;
    private final String executor;

    public ScanWiring(String ranking, String executor) {
        this.ranking = ranking;
        this.executor = executor;
    }

    @Provides
    RankingStatistic ranking(Providers providers) {
        return providers.get(RankingStatistic.class, ranking);
    }

    @Provides
    SpanExecutor executor(Providers providers) {
        if (executor.equals(WorkFlags.SPARK)
                && providers.all(SpanExecutor.class).stream()
                        .noneMatch(one -> one.name().equals(executor))) {
            throw new InputException("Spark needs the module tpopt-spark, which the release archive leaves out. Run"
                    + " ./tpopt in the source tree, which builds it.");
        }
        return providers.get(SpanExecutor.class, executor);
    }

    @Provides
    static RecordingScanner scanner(
            Providers providers, RankingStatistic ranking, SpanExecutor executor, Compute compute, Progress progress) {
        return new RecordingScanner(providers, ranking, executor, compute, progress);
    }
}

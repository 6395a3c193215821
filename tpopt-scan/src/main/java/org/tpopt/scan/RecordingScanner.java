package org.tpopt.scan;

import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.Input;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Provider;
import org.tpopt.api.Providers;
import org.tpopt.api.SignalSource;
import org.tpopt.scan.model.MarkedModel;
import org.tpopt.scan.rank.Ranking;
import org.tpopt.scan.run.ChannelScanner;
import org.tpopt.scan.run.ScanSetup;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.run.TaskScanner;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Searches long recordings for signals at unknown times. The result is the same on any executor and thread count. */
public final class RecordingScanner {
    /** The name of the ranking statistic that is used when none is chosen. */
    public static final String DEFAULT_RANKING = "coherent";

    /** The name of the executor that is used when none is chosen. */
    public static final String DEFAULT_EXECUTOR = "threads";

    private final Providers providers;
    private final RankingStatistic ranking;
    private final SpanExecutor executor;
    private final Compute compute;
    private final Progress progress;

    /** Uses the default ranking statistic, on the threads of {@code compute}. */
    public RecordingScanner(Providers providers, Compute compute, Progress progress) {
        this(
                providers,
                providers.get(RankingStatistic.class, DEFAULT_RANKING),
                providers.get(SpanExecutor.class, DEFAULT_EXECUTOR),
                compute,
                progress);
    }

    /**
     * Takes every part.
     *
     * @param providers the sources that read the recordings, and the plug-ins that other processes need
     */
    public RecordingScanner(
            Providers providers, RankingStatistic ranking, SpanExecutor executor, Compute compute, Progress progress) {
        this.providers = providers;
        this.ranking = ranking;
        this.executor = executor;
        this.compute = compute;
        this.progress = progress;
    }

    /**
     * Plans and runs a scan. A file that cannot be read does not stop the others: see {@link ScanResult#problems()}.
     *
     * @throws InputException if nothing can be searched
     */
    public ScanResult scan(ScanRequest request) throws IOException {
        try (ScanPlan plan = plan(request)) {
            return plan.run();
        }
    }

    /**
     * Opens each recording to learn its times, for a scan that is to resume or to be shared out. The caller closes the
     * plan.
     *
     * @throws InputException if no recording can be opened, or none is long enough
     */
    public ScanPlan plan(ScanRequest request) {
        if (request.recordings().isEmpty()) {
            throw new InputException("The request has no recording to scan. Add some with withRecordings.");
        }
        ScanSetup setup = new ScanSetup(
                request.model(), request.spanSettings(), readingOptions(request.options()), providers, compute.simd());
        if (request.model() instanceof MarkedModel marked) {
            request.checkSuitsMarks(!ranking.name().equals(DEFAULT_RANKING));
            ChannelScanner scanner = new ChannelScanner(setup, marked, progress);
            return plan(request, scanner, () -> MarkedScan.of(request, marked, scanner, progress));
        }
        Ranking ranked = new Ranking(ranking, request.options(), request.templates());
        SpanScanner scanner = new SpanScanner(setup, progress);
        return plan(request, scanner, () -> NetworkScan.of(request, scanner, ranked, compute, progress));
    }

    private ScanPlan plan(ScanRequest request, TaskScanner scanner, Supplier<Procedure> opening) {
        try {
            return new ScanPlan(opening.get(), request.options(), executor, compute, progress);
        } catch (RuntimeException e) {
            scanner.inputs().close();
            throw e;
        }
    }

    /** Without the options that only the executor or the ranking statistic declares, which change no stored span. */
    private Options readingOptions(Options all) {
        Set<String> others = new HashSet<>(keys(executor));
        others.addAll(keys(ranking));
        others.removeAll(Set.of(Input.SOURCE.name(), Input.RATE.name()));
        providers.all(SignalSource.class).forEach(source -> others.removeAll(keys(source)));
        return all.without(others);
    }

    private static Set<String> keys(Provider provider) {
        return provider.options().stream()
                .flatMap(option -> Stream.of(option.name(), provider.name() + "." + option.name()))
                .collect(Collectors.toSet());
    }
}

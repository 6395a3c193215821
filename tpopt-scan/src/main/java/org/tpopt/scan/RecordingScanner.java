package org.tpopt.scan;

import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.run.ScanSetup;
import org.tpopt.scan.run.SpanScanner;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Searches long recordings for signals at unknown times. The result is the same on any executor and thread count. */
public final class RecordingScanner {
    /** The name of the ranking statistic that is used when none is chosen. */
    public static final String DEFAULT_RANKING = "newsnr";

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
     * @param ranking an executor that uses other processes finds it there by its name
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
        // Where a span runs does not change its result, so the executor's own options are no part of the setup.
        Map<String, String> options = new TreeMap<>(request.options().asMap());
        options.keySet().removeIf(key -> key.startsWith(executor.name() + "."));
        ScanSetup setup = new ScanSetup(
                request.model(), request.spanSettings(), ranking, Options.of(options), providers, compute.simd());
        SpanScanner scanner = new SpanScanner(setup, progress);
        try {
            SpanPlan spans = SpanPlan.of(request.recordings(), scanner.inputs(), request.model(), progress);
            return new ScanPlan(request, spans, scanner, executor, compute, progress);
        } catch (RuntimeException e) {
            scanner.inputs().close();
            throw e;
        }
    }
}

package org.tpopt.scan;

import java.io.IOException;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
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
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSettings;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.TaskRunner;
import org.tpopt.scan.spi.RankingStatistic;
import org.tpopt.scan.spi.SpanExecutor;

/** Searches long recordings for signals at unknown times. The result is the same on any executor and thread count. */
public final class RecordingScanner {
    /** The name of the ranking statistic that is used when none is chosen. */
    public static final String DEFAULT_RANKING = ScanSettings.DEFAULT_RANKING;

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
        ScanRequest resolved = request.resolved(providers, compute, progress);
        ScanSettings settings = resolved.settings(ranking);
        if (settings.recordings().isEmpty()) {
            throw new InputException("The request has no recording to scan. Add some with withRecordings.");
        }
        Pipeline pipeline = ModelKinds.pipeline(
                new ScanSetup(
                        resolved.model(),
                        settings.spans(),
                        readingOptions(settings.options()),
                        providers,
                        compute.simd()),
                progress);
        try {
            return new ScanPlan(
                    pipeline.plan(settings, compute, progress),
                    new TaskRunner(pipeline, Optional.empty(), executor, settings.options(), compute, progress));
        } catch (RuntimeException e) {
            pipeline.inputs.close();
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

package org.tpopt.scan.run;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.api.Spectrum;
import org.tpopt.scan.Interval;
import org.tpopt.scan.condition.Spectra;
import org.tpopt.scan.dsp.Intervals;
import org.tpopt.scan.optimise.SnrPeak;
import org.tpopt.scan.rank.Findings;
import org.tpopt.scan.rank.RankedTrigger;
import org.tpopt.scan.rank.Ranking;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.read.SpanPlan;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

/** One run of a plan: takes from the store the spans that are finished, has an executor do the rest, and merges all. */
public final class SpanRun {
    /** Spectra that are kept for each instrument's median. A year's would fill the heap. */
    private static final int SPECTRA = 64;

    /**
     * How often a span that meets a read error is scanned before it is given up: a file system may falter for a moment.
     */
    private static final int TRIES = 3;

    /** A trigger that ranks under this fraction of the threshold is dropped, which keeps glitches out of the files. */
    private static final double LEAST_STAT = 0.8;

    private final SpanPlan plan;
    private final Ranking ranking;
    private final SpanSettings settings;
    private final SpanScanner scanner;
    private final Optional<SpanStore> store;
    private final Map<String, List<Integer>> byInstrument = new LinkedHashMap<>();
    private final BitSet keepsSpectrum = new BitSet();
    private final AtomicReferenceArray<SpanResult> results;

    public SpanRun(SpanPlan plan, SpanScanner scanner, Ranking ranking, Optional<SpanStore> store) {
        this.plan = plan;
        this.scanner = scanner;
        this.ranking = ranking;
        this.settings = scanner.setup().settings();
        this.store = store;
        results = new AtomicReferenceArray<>(plan.spans().size());
        for (int i = 0; i < results.length(); i++) {
            byInstrument
                    .computeIfAbsent(plan.spans().get(i).instrument(), unused -> new ArrayList<>())
                    .add(i);
        }
        for (List<Integer> own : byInstrument.values()) {
            for (long i = 0; i < SPECTRA; i++) {
                keepsSpectrum.set(own.get((int) (i * own.size() / SPECTRA)));
            }
        }
    }

    public void execute(SpanExecutor executor, Options options, Compute compute, Progress progress) {
        for (int i = 0; i < results.length(); i++) {
            int index = i;
            store.flatMap(kept -> kept.find(plan.spans().get(index))).ifPresent(result -> record(index, result));
        }
        int[] missing = missing();
        if (missing.length < results.length()) {
            progress.note("Resuming: " + (results.length() - missing.length) + " of " + results.length()
                    + " spans are finished in " + store.orElseThrow().folder() + ".");
        }
        if (missing.length > 0) {
            try (Progress.Task task = progress.start("Scanning spans", missing.length)) {
                executor.execute(new MissingSpans(missing, task), options.scopedTo(executor.name()), compute);
            }
        }
        if (missing().length > 0) {
            throw new InputException("The executor '" + executor.name() + "' left " + missing().length
                    + " spans unfinished. Mend it, or choose another with `executor NAME`.");
        }
    }

    public List<Findings> findings() {
        return byInstrument.values().stream().map(this::merge).toList();
    }

    /** A message for each input that could not be read, wholly or in part. */
    public List<String> problems() {
        Stream<String> failed =
                IntStream.range(0, results.length()).boxed().flatMap(i -> results.get(i).problems().stream());
        return Stream.concat(plan.problems().stream(), failed).distinct().toList();
    }

    private int[] missing() {
        return IntStream.range(0, results.length())
                .filter(i -> results.get(i) == null)
                .toArray();
    }

    /** Returns whether the span was not yet finished. */
    private boolean record(int index, SpanResult result) {
        List<SnrPeak> kept =
                ranking.cluster(plan.spans().get(index).instrument(), result.peaks(), settings.clusterWindow()).stream()
                        .filter(trigger -> trigger.stat() >= LEAST_STAT * settings.threshold())
                        .map(RankedTrigger::peak)
                        .toList();
        return results.compareAndSet(index, null, result.reduced(kept, keepsSpectrum.get(index)));
    }

    private Findings merge(List<Integer> indices) {
        Span first = plan.spans().get(indices.get(0));
        Span last = plan.spans().get(indices.get(indices.size() - 1));
        List<SpanResult> own = indices.stream().map(results::get).toList();
        List<SnrPeak> peaks =
                own.stream().flatMap(result -> result.peaks().stream()).toList();
        List<Spectrum> spectra =
                own.stream().flatMap(result -> result.spectrum().stream()).toList();
        return new Findings(
                first.instrument(),
                ranking.cluster(first.instrument(), peaks, settings.clusterWindow()),
                new Interval(first.times().start(), last.times().end()),
                Intervals.union(own.stream()
                        .flatMap(result -> result.searched().stream())
                        .toList()),
                Intervals.union(
                        own.stream().flatMap(result -> result.gated().stream()).toList()),
                spectra.isEmpty() ? Optional.empty() : Optional.of(Spectra.median(spectra)));
    }

    private final class MissingSpans implements SpanJob {
        private final int[] indices;
        private final AtomicIntegerArray tries;
        private final Progress.Task task;

        MissingSpans(int[] indices, Progress.Task task) {
            this.indices = indices;
            this.tries = new AtomicIntegerArray(indices.length);
            this.task = task;
        }

        @Override
        public int spans() {
            return indices.length;
        }

        @Override
        public int spansThatFit(long heap) {
            return HeapUse.spansThatFit(scanner.setup().model(), plan.spans(), heap);
        }

        @Override
        public byte[] scan(int span) {
            return SpanEncoding.encode(scanner.scan(span(span)));
        }

        @Override
        public byte[] setup() {
            try {
                return scanner.setup().encode();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public byte[] task(int span) {
            // Another process has a working folder of its own.
            return SpanEncoding.encode(span(span).relocated(location -> {
                File file = new File(location);
                return file.exists() ? file.getAbsolutePath() : location;
            }));
        }

        @Override
        public boolean finish(int span, byte[] encoded) {
            if (results.get(indices[span]) != null) {
                return true;
            }
            SpanResult result = SpanEncoding.result(encoded);
            if (result.problems().isEmpty()) {
                // One that a file failed is not kept, so that the next run tries that file again.
                store.ifPresent(kept -> kept.keep(span(span), encoded));
            } else if (tries.incrementAndGet(span) < TRIES) {
                return false;
            }
            if (record(indices[span], result)) {
                task.advance(1);
            }
            return true;
        }

        private Span span(int span) {
            return plan.spans().get(indices[span]);
        }
    }
}

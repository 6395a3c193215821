package org.tpopt.scan.run;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.read.Span;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

/** Takes from the store the tasks that are finished, and has an executor do the rest. */
public record TaskRunner(
        TaskScanner scanner,
        Optional<SpanStore> store,
        SpanExecutor executor,
        Options options,
        Compute compute,
        Progress progress) {
    /**
     * How often a task that meets a read error is run before it is given up: a file system may falter for a moment.
     */
    private static final int TRIES = 3;

    /** Hears of each task's result once, on any thread. */
    interface ResultListener {
        void finished(int task, ModelData result);
    }

    /**
     * Runs tasks, which messages call {@code things}, with {@code doing} over their progress.
     *
     * @param spans the scan's, by which the heap's room is judged
     */
    void run(List<? extends ScanTask> tasks, List<Span> spans, String things, String doing, ResultListener listener) {
        List<Integer> missing = new ArrayList<>();
        for (int i = 0; i < tasks.size(); i++) {
            int index = i;
            store.flatMap(kept -> kept.find(tasks.get(index)))
                    .ifPresentOrElse(result -> listener.finished(index, result), () -> missing.add(index));
        }
        if (missing.size() < tasks.size()) {
            progress.note("Resuming: " + (tasks.size() - missing.size()) + " of " + tasks.size() + " " + things
                    + " are finished in " + store.orElseThrow().folder() + ".");
        }
        if (missing.isEmpty()) {
            return;
        }
        try (Progress.Task bar = progress.start(doing, missing.size())) {
            MissingTasks job = new MissingTasks(
                    this, missing.stream().<ScanTask>map(tasks::get).toList(), spans, (task, result) -> {
                        listener.finished(missing.get(task), result);
                        bar.advance(1);
                    });
            executor.execute(job, options.scopedTo(executor.name()), compute);
            if (job.finished.size() < missing.size()) {
                throw new InputException(
                        "The executor '" + executor.name() + "' left " + (missing.size() - job.finished.size()) + " "
                                + things + " unfinished. Mend it, or choose another with `executor NAME`.");
            }
        }
    }

    /** Whether every span's result is in the store. */
    public boolean hasFinished(List<Span> spans) {
        return store.isPresent()
                && spans.stream()
                        .allMatch(span ->
                                store.get().find(new ScanTask.Search(span)).isPresent());
    }

    private static final class MissingTasks implements SpanJob {
        private final TaskRunner runner;
        private final List<ScanTask> tasks;
        private final List<Span> spans;
        private final ResultListener listener;
        private final AtomicIntegerArray tries;
        private final Set<Integer> finished = ConcurrentHashMap.newKeySet();

        MissingTasks(TaskRunner runner, List<ScanTask> tasks, List<Span> spans, ResultListener listener) {
            this.runner = runner;
            this.tasks = tasks;
            this.spans = spans;
            this.listener = listener;
            tries = new AtomicIntegerArray(tasks.size());
        }

        @Override
        public int spans() {
            return tasks.size();
        }

        @Override
        public int spansThatFit(long heap) {
            return runner.scanner.spansThatFit(spans, heap);
        }

        @Override
        public byte[] scan(int span) {
            return runner.scanner.run(tasks.get(span).encode(location -> location));
        }

        @Override
        public byte[] setup() {
            try {
                return runner.scanner.setup().encode();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public byte[] task(int span) {
            // Another process has a working folder of its own.
            return tasks.get(span).encode(location -> {
                File file = new File(location);
                return file.exists() ? file.getAbsolutePath() : location;
            });
        }

        @Override
        public boolean finish(int span, byte[] encoded) {
            if (finished.contains(span)) {
                return true;
            }
            ModelData result = ModelFile.decode("a span's result", encoded);
            if (SpanEncoding.texts(result, SpanEncoding.PROBLEMS).isEmpty()) {
                // One that a file failed is not kept, so that the next run tries that file again.
                runner.store.ifPresent(kept -> kept.keep(tasks.get(span), encoded));
            } else if (tries.incrementAndGet(span) < TRIES) {
                return false;
            }
            if (finished.add(span)) {
                listener.finished(span, result);
            }
            return true;
        }
    }
}

package org.tpopt.scan.pipeline;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.tpopt.api.Compute;
import org.tpopt.api.InputException;
import org.tpopt.api.Options;
import org.tpopt.api.Progress;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.scan.spi.SpanJob;

/** Takes from the store the tasks that are finished, and has an executor do the rest. */
public record TaskRunner(
        Pipeline pipeline,
        Optional<TaskStore> store,
        SpanExecutor executor,
        Options options,
        Compute compute,
        Progress progress) {

    /** How often a task that meets a read error is run before it is given up: a file system may falter for a moment. */
    private static final int TRIES = 3;

    /** The same runner, with its store in a folder. */
    public TaskRunner storingIn(Path folder) throws IOException {
        return new TaskRunner(
                pipeline, Optional.of(new TaskStore(folder, pipeline.setup)), executor, options, compute, progress);
    }

    /** The results of some tasks, in their order. Messages call the tasks {@code things}, with {@code doing} over their progress. */
    public <A extends Record, R extends ScanTask.Outcome> List<R> run(
            Step<A, R> step, List<ScanTask<A>> tasks, String things, String doing) {
        return run(step, tasks, things, doing, (task, result) -> result);
    }

    /** The same, where {@code keep} takes each task's index and result, on any thread, and gives what is worth its memory. */
    public <A extends Record, R extends ScanTask.Outcome, K> List<K> run(
            Step<A, R> step, List<ScanTask<A>> tasks, String things, String doing, BiFunction<Integer, R, K> keep) {
        Map<Integer, K> kept = new ConcurrentSkipListMap<>();
        List<Integer> missing = new ArrayList<>();
        IntStream.range(0, tasks.size())
                .forEach(i -> store.flatMap(stored -> stored.find(step, tasks.get(i)))
                        .ifPresentOrElse(result -> kept.put(i, keep.apply(i, result)), () -> missing.add(i)));
        if (!kept.isEmpty()) {
            progress.note("Resuming: " + kept.size() + " of " + tasks.size() + " " + things + " are finished in "
                    + store.orElseThrow().folder() + ".");
        }
        if (!missing.isEmpty()) {
            try (Progress.Task bar = progress.start(doing, missing.size())) {
                SpanJob job = new MissingTasks<>(
                        step, missing.stream().map(tasks::get).toList(), (task, result) -> {
                            kept.put(missing.get(task), keep.apply(missing.get(task), result));
                            bar.advance(1);
                        });
                executor.execute(job, options.scopedTo(executor.name()), compute);
            }
        }
        if (kept.size() < tasks.size()) {
            throw new InputException("The executor '" + executor.name() + "' left " + (tasks.size() - kept.size()) + " "
                    + things + " unfinished. Mend it, or choose another with `executor NAME`.");
        }
        return List.copyOf(kept.values());
    }

    /** Whether every task's result is in the store. */
    public <A extends Record> boolean hasFinished(Step<A, ?> step, List<ScanTask<A>> tasks) {
        return store.isPresent()
                && tasks.stream().allMatch(task -> store.get().find(step, task).isPresent());
    }

    /** The job that the executor is given. The listener hears of each task's result once. */
    private final class MissingTasks<A extends Record, R extends ScanTask.Outcome> implements SpanJob {
        private final Step<A, R> step;
        private final List<ScanTask<A>> tasks;
        private final BiConsumer<Integer, R> listener;
        private final AtomicIntegerArray tries;
        private final Set<Integer> finished = ConcurrentHashMap.newKeySet();

        MissingTasks(Step<A, R> step, List<ScanTask<A>> tasks, BiConsumer<Integer, R> listener) {
            this.step = step;
            this.tasks = tasks;
            this.listener = listener;
            tries = new AtomicIntegerArray(tasks.size());
        }

        @Override
        public int spans() {
            return tasks.size();
        }

        @Override
        public int spansThatFit(long heap) {
            return (int) Math.max(
                    1,
                    pipeline.tasksThatFit(
                            tasks.stream()
                                    .flatMap(task -> task.spans().stream())
                                    .toList(),
                            heap));
        }

        @Override
        public byte[] scan(int span) {
            return step.run(tasks.get(span));
        }

        @Override
        public byte[] setup() {
            try {
                return pipeline.setup.encode();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        @Override
        public byte[] task(int span) {
            // Another process has a working folder of its own.
            return step.encode(tasks.get(span), location -> {
                File file = new File(location);
                return file.exists() ? file.getAbsolutePath() : location;
            });
        }

        @Override
        public boolean finish(int span, byte[] encoded) {
            if (finished.contains(span)) {
                return true;
            }
            R result = step.result(encoded);
            if (result.problems().isEmpty()) {
                // One that a file failed is not kept, so that the next run tries that file again.
                store.ifPresent(stored -> stored.keep(step, tasks.get(span), encoded));
            } else if (tries.incrementAndGet(span) < TRIES) {
                return false;
            }
            if (finished.add(span)) {
                listener.accept(span, result);
            }
            return true;
        }
    }
}

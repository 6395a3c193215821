package org.tpopt.python;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.Progress;

/**
 * Keeps notes and progress until Python asks for them. Python prints on its own thread, where a notebook knows which cell the output belongs to, and the workers never wait for Python's lock.
 */
public final class PolledProgress implements Progress {
    private final Stopper stopper;
    private final Queue<String> notes = new ConcurrentLinkedQueue<>();
    private final List<PolledTask> open = new CopyOnWriteArrayList<>();

    /** Each step is also a place at which {@code stopper} can end the work. */
    public PolledProgress(Stopper stopper) {
        this.stopper = stopper;
    }

    @Override
    public void note(String message) {
        notes.add(message);
    }

    @Override
    public Task start(String name, long total) {
        stopper.check();
        PolledTask task = new PolledTask(name, total);
        open.add(task);
        return task;
    }

    /** Takes the oldest note that has not been taken; null if there is none. */
    public @Nullable String nextNote() {
        return notes.poll();
    }

    /** The oldest work that is still under way, which holds any other; null if there is none. */
    public @Nullable PolledTask current() {
        return open.stream().findFirst().orElse(null);
    }

    /** A piece of work, and how far it is. */
    public final class PolledTask implements Task {
        private final String name;
        private final long total;
        private final AtomicLong done = new AtomicLong();

        private PolledTask(String name, long total) {
            this.name = name;
            this.total = total;
        }

        public String name() {
            return name;
        }

        /** Negative if it is unknown. */
        public long total() {
            return total;
        }

        public long done() {
            return done.get();
        }

        @Override
        public void advance(long steps) {
            stopper.check();
            done.addAndGet(steps);
        }

        @Override
        public void close() {
            open.remove(this);
        }
    }
}

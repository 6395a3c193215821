package org.tpopt.python;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.IntConsumer;
import org.tpopt.api.Compute;
import org.tpopt.api.Matrix;

/** Ends one call from Python early. Safe for many threads. */
public final class Stopper {
    private volatile boolean stopped;

    /** The threads that are in a task of this call, once for each task; they nest. Guarded by this object's lock. */
    private final List<Thread> working = new ArrayList<>();

    /** Returns at once. The work ends with a {@link CancellationException} where it next looks. */
    public synchronized void stop() {
        stopped = true;
        working.forEach(Thread::interrupt);
    }

    /** The same threads and arithmetic, on which no task begins after {@link #stop}, and those under way are interrupted. */
    public Compute watching(Compute compute) {
        return new WatchedCompute(compute, this);
    }

    void check() {
        if (stopped) {
            throw new CancellationException("Stopped from Python");
        }
    }

    private synchronized void enter() {
        check();
        working.add(Thread.currentThread());
    }

    private synchronized void leave() {
        working.remove(Thread.currentThread());
        if (stopped) {
            // The thread goes back to a pool that later calls share, so it must not stay interrupted.
            boolean unused = Thread.interrupted();
        }
    }

    private record WatchedCompute(Compute inner, Stopper stopper) implements Compute {
        @Override
        public int threads() {
            return inner.threads();
        }

        @Override
        public boolean simd() {
            return inner.simd();
        }

        @Override
        public void forEach(int count, IntConsumer task) {
            inner.forEach(count, index -> {
                stopper.enter();
                try {
                    task.accept(index);
                } finally {
                    stopper.leave();
                }
            });
        }

        @Override
        public Matrix multiplyTransposed(Matrix a, Matrix b) {
            stopper.check();
            return inner.multiplyTransposed(a, b);
        }
    }
}

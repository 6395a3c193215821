package org.tpopt.core.detect;

import java.util.ArrayDeque;
import java.util.function.Supplier;

/**
 * A detector's working memory, lent to one thread at a time, so that detection allocates nothing. Unlike a
 * thread-local's values, it is collected with the detector.
 */
public final class Workspaces<T> {
    private final Supplier<T> maker;
    private final ArrayDeque<T> idle = new ArrayDeque<>();

    public Workspaces(Supplier<T> maker) {
        this.maker = maker;
    }

    public T borrow() {
        T workspace;
        synchronized (idle) {
            workspace = idle.poll();
        }
        return workspace != null ? workspace : maker.get();
    }

    /** One that is never given back, as after a failure, is replaced. */
    public void giveBack(T workspace) {
        synchronized (idle) {
            idle.push(workspace);
        }
    }
}

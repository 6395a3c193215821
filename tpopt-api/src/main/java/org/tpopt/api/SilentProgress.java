package org.tpopt.api;

/** Discards all progress. */
enum SilentProgress implements Progress, Progress.Task {
    INSTANCE;

    @Override
    public void note(String message) {}

    @Override
    public Task start(String name, long total) {
        return this;
    }

    @Override
    public void advance(long steps) {}

    @Override
    public void close() {}
}

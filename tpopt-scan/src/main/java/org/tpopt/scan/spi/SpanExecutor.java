package org.tpopt.scan.spi;

import org.tpopt.api.Compute;
import org.tpopt.api.Options;
import org.tpopt.api.Provider;

/**
 * Decides where and when the spans of a scan run. A span is an independent piece of one instrument's data, some minutes
 * long, so the result does not depend on the executor. A scan of several instruments makes a second job, whose spans
 * are the follow-ups of the first's.
 */
public interface SpanExecutor extends Provider {
    /**
     * Returns once {@link SpanJob#finish} has accepted a result for every span.
     *
     * @param compute this process's threads
     */
    void execute(SpanJob job, Options options, Compute compute);
}

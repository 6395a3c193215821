package org.tpopt.testkit.scan;

import org.tpopt.api.Providers;
import org.tpopt.scan.spi.SpanExecutor;

class ThreadExecutorTest extends SpanExecutorContract {
    @Override
    protected SpanExecutor provider() {
        return Providers.load().get(SpanExecutor.class, "threads");
    }
}

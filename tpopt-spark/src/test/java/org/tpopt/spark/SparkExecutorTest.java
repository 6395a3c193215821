package org.tpopt.spark;

import org.tpopt.api.Options;
import org.tpopt.scan.spi.SpanExecutor;
import org.tpopt.testkit.scan.SpanExecutorContract;

class SparkExecutorTest extends SpanExecutorContract {
    @Override
    protected SpanExecutor provider() {
        return new SparkExecutor();
    }

    @Override
    protected Options options() {
        return Options.none().with("master", "local[2]");
    }
}

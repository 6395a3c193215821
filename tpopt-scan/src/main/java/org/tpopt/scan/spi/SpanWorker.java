package org.tpopt.scan.spi;

import java.io.IOException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.model.ModelKinds;
import org.tpopt.scan.pipeline.Pipeline;
import org.tpopt.scan.pipeline.ScanSetup;
import org.tpopt.scan.pipeline.ShippedPlugins;
import org.tpopt.scan.pipeline.Step;

/**
 * Scans a {@link SpanJob}'s spans in another process. Safe for many threads. Opening one costs more than a span does.
 */
public final class SpanWorker implements AutoCloseable {
    private final ShippedPlugins plugins;
    private final Pipeline pipeline;

    private SpanWorker(ShippedPlugins plugins, Pipeline pipeline) {
        this.plugins = plugins;
        this.pipeline = pipeline;
    }

    /**
     * Opens a worker from {@link SpanJob#setup()}.
     *
     * @throws InputException if this process runs another build of TpopT, or lacks a provider
     */
    public static SpanWorker open(byte[] setup) throws IOException {
        ModelData data = ModelFile.decode("the job", setup);
        ShippedPlugins plugins = ShippedPlugins.unpack(data);
        try {
            Providers providers = Providers.load(plugins.folders());
            ScanSetup decoded = ScanSetup.decode(data, ModelKinds.open(data, providers), providers);
            return new SpanWorker(plugins, ModelKinds.pipeline(decoded, Progress.silent()));
        } catch (IOException | RuntimeException e) {
            plugins.close();
            throw e;
        }
    }

    /** Scans a {@link SpanJob#task} on the calling thread, and returns the result for {@link SpanJob#finish}. */
    public byte[] scan(byte[] task) {
        return Step.runEncoded(pipeline.steps(), task);
    }

    /** Closes the recordings, and deletes the copies of the plug-ins. */
    @Override
    public void close() {
        pipeline.inputs.close();
        plugins.close();
    }
}

package org.tpopt.scan.spi;

import java.io.IOException;
import org.tpopt.api.InputException;
import org.tpopt.api.Progress;
import org.tpopt.api.Providers;
import org.tpopt.core.io.ModelData;
import org.tpopt.core.io.ModelFile;
import org.tpopt.scan.run.ScanSetup;
import org.tpopt.scan.run.ShippedPlugins;
import org.tpopt.scan.run.TaskScanner;

/**
 * Scans a {@link SpanJob}'s spans in another process. Safe for many threads. Opening one costs more than a span does.
 */
public final class SpanWorker implements AutoCloseable {
    private final ShippedPlugins plugins;
    private final TaskScanner scanner;

    private SpanWorker(ShippedPlugins plugins, TaskScanner scanner) {
        this.plugins = plugins;
        this.scanner = scanner;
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
            ScanSetup decoded = ScanSetup.decode(data, Providers.load(plugins.folders()));
            return new SpanWorker(plugins, TaskScanner.of(decoded, Progress.silent()));
        } catch (IOException | RuntimeException e) {
            plugins.close();
            throw e;
        }
    }

    /** Scans a {@link SpanJob#task} on the calling thread, and returns the result for {@link SpanJob#finish}. */
    public byte[] scan(byte[] task) {
        return scanner.run(task);
    }

    /** Closes the recordings, and deletes the copies of the plug-ins. */
    @Override
    public void close() {
        scanner.inputs().close();
        plugins.close();
    }
}

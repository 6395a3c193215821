package org.tpopt.core.io;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Has a long file sent to the disk while it is still being written, so that little is left to wait for at the end. */
final class WriteBehind extends FilterOutputStream {
    private static final int BYTES_BETWEEN_FORCES = 1 << 21;

    private final FileChannel channel;
    private long unforced;
    private @Nullable FutureTask<?> forcing;

    WriteBehind(FileChannel channel) {
        super(Channels.newOutputStream(channel));
        this.channel = channel;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        out.write(bytes, offset, length);
        unforced += length;
        if (unforced >= BYTES_BETWEEN_FORCES && (forcing == null || forcing.isDone())) {
            awaitForce();
            unforced = 0;
            forcing = new FutureTask<>(() -> {
                channel.force(false);
                return true;
            });
            new Thread(forcing, "tpopt-write-behind").start();
        }
    }

    @Override
    public void close() throws IOException {
        try (channel) {
            awaitForce();
        }
    }

    /** The system reports a failed write only once, so it must not be lost here. */
    private void awaitForce() throws IOException {
        try {
            if (forcing != null) {
                forcing.get();
            }
        } catch (ExecutionException e) {
            throw new IOException(String.valueOf(e.getCause()), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IOException("interrupted", e);
        }
    }
}

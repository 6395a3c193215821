package org.tpopt.signals.array;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.tpopt.api.InputException;
import org.tpopt.signals.io.FileContent;

/**
 * Gives random access to numbers that can only be decoded in order, such as text or a gzip stream, in a small heap.
 * A little is kept in memory; more goes to a temporary file that the system removes however the process ends.
 */
public final class Spill implements Closeable {
    private static final int FIRST_BYTES = 1 << 12;
    /** A larger buffer takes heap from each open file, and a smaller makes more writes. */
    private static final int BUFFER_BYTES = 1 << 18;

    private final String origin;
    private ByteBuffer buffer = ByteBuffer.allocate(FIRST_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    private @Nullable FileChannel file;

    /** Where in the file the buffer's first byte belongs. */
    private long position;

    public Spill(String origin) {
        this.origin = origin;
    }

    /** A file's content for random access: the file itself, or a temporary copy if it is gzipped. */
    public static FileChannel unzipped(Path path) throws IOException {
        if (!FileContent.gzipped(path)) {
            return FileChannel.open(path);
        }
        Spill copy = new Spill(path.toString());
        try (InputStream in = FileContent.open(path)) {
            copy.add(in, Long.MAX_VALUE);
            return copy.flush();
        } catch (IOException | InputException e) {
            copy.close();
            throw e;
        }
    }

    /** Appends a little-endian float64. */
    public void addDouble(double value) {
        makeRoom(Double.BYTES);
        buffer.putDouble(value);
    }

    /** Appends a little-endian float32. */
    public void addFloat(float value) {
        makeRoom(Float.BYTES);
        buffer.putFloat(value);
    }

    /** Appends up to {@code limit} bytes of a stream, and returns how many it had. */
    public long add(InputStream in, long limit) throws IOException {
        long done = 0;
        while (done < limit) {
            makeRoom(1);
            int read = in.read(buffer.array(), buffer.position(), (int) Math.min(buffer.remaining(), limit - done));
            if (read < 0) {
                break;
            }
            buffer.position(buffer.position() + read);
            done += read;
        }
        return done;
    }

    /** Writes bytes at any place. A run that follows on from the last is only buffered. */
    public void put(long at, byte[] bytes, int from, int length) {
        if (at != position + buffer.position()) {
            flush();
            position = at;
        }
        int done = 0;
        while (done < length) {
            makeRoom(1);
            int size = Math.min(length - done, buffer.remaining());
            buffer.put(bytes, from + done, size);
            done += size;
        }
    }

    /** Ends the writing. The values stay readable after {@link #close}. */
    public Values finish(NumberType type, ByteOrder order) throws IOException {
        FileChannel written = file;
        if (written == null) {
            return BufferValues.wrap(ByteBuffer.wrap(Arrays.copyOf(buffer.array(), buffer.position())), type, order);
        }
        flush();
        return BufferValues.map(written, 0, written.size() / type.bytes(), type, order);
    }

    /**
     * Fills a buffer with the bytes that were appended from {@code at}. Unlike {@link #finish} it maps nothing, so
     * {@link #close} gives the disk back at once, not at some later garbage collection.
     */
    public synchronized void read(long at, ByteBuffer into) throws IOException {
        if (file == null) {
            into.put(buffer.array(), (int) at, into.remaining());
            return;
        }
        FileChannel written = flush().position(at);
        while (into.hasRemaining()) {
            if (written.read(into) < 0) {
                throw new EOFException("its temporary copy ends early");
            }
        }
    }

    private void makeRoom(int bytes) {
        if (buffer.remaining() >= bytes) {
            return;
        }
        if (buffer.capacity() < BUFFER_BYTES) {
            buffer = ByteBuffer.allocate(BUFFER_BYTES).order(buffer.order()).put(buffer.flip());
        } else {
            flush();
        }
    }

    private FileChannel flush() {
        try {
            if (file == null) {
                file = FileChannel.open(
                        Files.createTempFile("tpopt-", ".spill"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            buffer.flip();
            while (buffer.hasRemaining()) {
                position += file.write(buffer, position);
            }
            buffer.clear();
            return file;
        } catch (IOException e) {
            throw new InputException(
                    origin + " must be unpacked into the temporary folder " + System.getProperty("java.io.tmpdir")
                            + ", which failed after " + (position >> 20) + " MB (" + e.getMessage()
                            + "). Free some space, or choose a folder with JAVA_OPTS=-Djava.io.tmpdir=DIR.",
                    e);
        }
    }

    @Override
    public void close() throws IOException {
        if (file != null) {
            file.close();
        }
    }
}

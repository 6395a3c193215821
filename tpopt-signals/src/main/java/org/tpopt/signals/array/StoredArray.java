package org.tpopt.signals.array;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.tpopt.api.InputException;
import org.tpopt.signals.io.FileContent;

/**
 * A block of binary numbers as a header describes it. The claim is checked against the file before anything is
 * allocated.
 *
 * @param origin the file, and the member within it, for messages
 */
public record StoredArray(String origin, long[] shape, NumberType type, ByteOrder order) {
    /** Smaller arrays are copied, since a folder may hold more files than a process may map. */
    private static final int SMALL_BYTES = 1 << 16;

    /** The numbers that follow a header of {@code offset} bytes in a file, gzipped or not. */
    public Values load(Path file, long offset) throws IOException {
        if (!FileContent.gzipped(file)) {
            return map(file, offset);
        }
        try (InputStream in = FileContent.open(file)) {
            in.skipNBytes(offset);
            return unpack(in, Files.size(file) * Limits.DEFLATE_RATIO);
        }
    }

    /** Maps the numbers at byte {@code offset} of a file. */
    public Values map(Path file, long offset) throws IOException {
        try (FileChannel channel = FileChannel.open(file)) {
            return map(channel, offset);
        }
    }

    /** The same in a file that is open. The values stay readable after it is closed. */
    public Values map(FileChannel channel, long offset) throws IOException {
        long count = Limits.elements(origin, shape);
        require(count * type.bytes(), channel.size() - offset);
        if (count * type.bytes() > SMALL_BYTES) {
            return BufferValues.map(channel, offset, count, type, order);
        }
        byte[] bytes = Channels.newInputStream(channel.position(offset)).readNBytes((int) count * type.bytes());
        return BufferValues.wrap(ByteBuffer.wrap(bytes), type, order);
    }

    /** Unpacks the numbers from a stream that cannot hold more than {@code most} bytes. */
    public Values unpack(InputStream in, long most) throws IOException {
        long needed = Limits.elements(origin, shape) * type.bytes();
        require(needed, most);
        try (Spill spill = new Spill(origin)) {
            require(needed, spill.add(in, needed));
            // A compressed stream verifies its checksum only when it is read to the end.
            if (in.read() >= 0) {
                throw new InputException(
                        origin + " holds more than its header claims, so it is damaged. Write or download it again.");
            }
            return spill.finish(type, order);
        }
    }

    private void require(long needed, long held) {
        if (needed > held) {
            throw Limits.truncated(origin, shape, needed, held);
        }
    }
}

package org.tpopt.signals.gwf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import org.tpopt.api.InputException;

/** One thread's view of an open frame file, through a buffer, with what the file's header says of the rest. */
final class FrameBytes {
    static final String MAGIC = "IGWD\0";
    static final int HEADER_BYTES = 40;

    private static final int OLDEST = 6;
    private static final int NEWEST = 9;
    /** One page, since a walk looks at the start of a structure and then leaps over its samples. */
    private static final int LEAST_READ = 1 << 12;

    private static final int MOST_READ = 1 << 16;

    private final String origin;
    private final FileChannel file;
    private final long size;
    private final int version;
    private final ByteOrder order;
    private final ByteBuffer window = ByteBuffer.allocate(MOST_READ).limit(0);
    private long windowStart;

    FrameBytes(String origin, FileChannel file) throws IOException {
        this.origin = origin;
        this.file = file;
        size = file.size();
        ByteBuffer header = fetch(0, HEADER_BYTES);
        if (!ISO_8859_1.decode(header.slice(0, MAGIC.length())).toString().equals(MAGIC)) {
            throw new InputException(origin + " does not start as a frame file does. Leave out `source gwf`.");
        }
        version = Byte.toUnsignedInt(header.get(5));
        if (version < OLDEST || version > NEWEST) {
            throw new InputException(origin + " is a frame file of version " + version + ", but only " + OLDEST + " to "
                    + NEWEST + " are read. Convert it to HDF5, as with GWpy's TimeSeries.read and write.");
        }
        // The writer stores known numbers, 0x1234 first and pi last, to show how it orders bytes.
        order = header.get(12) == 0x12 ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        if (header.order(order).getLong(18) != 0x0123456789abcdefL) {
            throw damaged(18, "its header shows no byte order");
        }
    }

    long size() {
        return size;
    }

    int version() {
        return version;
    }

    ByteOrder order() {
        return order;
    }

    /** Up to 64 KiB, in the file's byte order. They are good until the next call. */
    ByteBuffer at(long position, int count) throws IOException {
        return fetch(position, count).order(order);
    }

    /** A run of any length, as a stream. */
    InputStream stream(long from, long count) {
        return new InputStream() {
            private long done;

            @Override
            public int read() throws IOException {
                return done == count
                        ? -1
                        : Byte.toUnsignedInt(at(from + done++, 1).get());
            }

            @Override
            public int read(byte[] into, int offset, int most) throws IOException {
                int length = (int) Math.min(Math.min(most, MOST_READ), count - done);
                at(from + done, length).get(into, offset, length);
                done += length;
                return length == 0 && most > 0 ? -1 : length;
            }
        };
    }

    /** Adds the bytes from one place up to another to a checksum, and returns it. */
    Cksum sum(Cksum sum, long from, long to) throws IOException {
        for (long position = from; position < to; position += MOST_READ) {
            sum.add(at(position, (int) Math.min(MOST_READ, to - position)));
        }
        return sum;
    }

    InputException damaged(long position, String problem) {
        return new InputException(
                origin + " is damaged at byte " + position + ": " + problem + ". Write or download it again.");
    }

    InputException truncated() {
        return new InputException(origin + " is truncated: it ends at byte " + size
                + ", before its structures do. Write or download it again.");
    }

    private ByteBuffer fetch(long position, int count) throws IOException {
        if (position < windowStart || position + count > windowStart + window.limit()) {
            // A read that goes on from the last is likely to be followed by more.
            boolean onward = position >= windowStart && position <= windowStart + window.limit() && position > 0;
            window.clear().limit(onward ? MOST_READ : Math.max(count, LEAST_READ));
            windowStart = position;
            while (window.position() < count) {
                if (file.read(window, position + window.position()) < 0) {
                    throw truncated();
                }
            }
            window.flip();
        }
        return window.slice((int) (position - windowStart), count);
    }
}
